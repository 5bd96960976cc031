import { createPrivateKey, createPublicKey, sign } from 'node:crypto';
import { bitcoinBlock, bitcoinKey, nostrNote, Tools } from './tools.ts';

export const MESSAGE =
  "Release 2.4 is out, and it's ready.\n\nPay 100 coins to the caf\u00e9 at https://example.org/pay today.";

export interface Sample {
  format: 'coterie' | 'openpgp' | 'jws' | 'sshsig' | 'minisign' | 'bitcoin' | 'nostr';
  block: string;
  /** The same with "100 coins" changed to "900 coins". */
  tampered: string;
  /** The contents of a file that the keychain imports. */
  publicKey: string;
  /** The block brings its key, so a stranger's is valid. The others are "Key needed" until the key is saved. */
  carriesKey: boolean;
}

const tamper = (text: string) => text.replace('100 coins', '900 coins');
const base64url = (text: string) => Buffer.from(text).toString('base64url');

/** Follows the manual with Node's own cryptography. `MESSAGE` needs no more of the canonical form than its spaces. */
function coterieBlock(secret: string): string {
  const jwk = createPublicKey(secret).export({ format: 'jwk' });
  const header = base64url(JSON.stringify({ alg: 'EdDSA', typ: 'coterie-text-1', jwk, iat: 1_700_000_000 }));
  const payload = base64url(`coterie-text-1\n${MESSAGE.replace(/\s+/g, ' ')}`);
  const signature = sign(null, Buffer.from(`${header}.${payload}`), createPrivateKey(secret)).toString('base64url');
  const jws = `${header}..${signature}`.match(/.{1,64}/g).join('\n');
  return `-----BEGIN COTERIE TEXT-----\n\n${MESSAGE}\n\n-----BEGIN COTERIE SIGNATURE-----\n${jws}\n-----END COTERIE SIGNATURE-----`;
}

function make(tools: Tools): Sample[] {
  const sample = (format: Sample['format'], block: string, publicKey: string, tampered = tamper(block)): Sample => ({
    format,
    block: block.trimEnd(),
    tampered: tampered.trimEnd(),
    publicKey,
    carriesKey: !['openpgp', 'jws', 'minisign'].includes(format),
  });
  const file = `${MESSAGE}\n`;
  const [edwards, p256] = [tools.pemKey('ed25519'), tools.pemKey('EC', 'ec_paramgen_curve:P-256')];
  const [pgp, ssh, minisign] = [tools.gpgKey('Release key'), tools.sshKey('Build key'), tools.minisignKey()];
  const [wallet, note] = [bitcoinKey(), nostrNote(MESSAGE)];
  const [token] = tools.tokens([{ claims: { note: MESSAGE }, key: p256.secret, alg: 'ES256' }]);
  const claims = token.split('.')[1];
  const forged = token.replace(claims, base64url(tamper(Buffer.from(claims, 'base64url').toString())));
  return [
    sample('coterie', coterieBlock(edwards.secret), edwards.publicKey),
    sample('openpgp', pgp.clearsign(file), pgp.publicKey()),
    sample('jws', token, p256.publicKey, forged),
    sample('sshsig', file + ssh.sign(file), ssh.publicKey),
    sample('minisign', file + minisign.sign(file), minisign.publicKey),
    sample('bitcoin', bitcoinBlock(MESSAGE, wallet.legacy, wallet.sign(MESSAGE)), wallet.legacy),
    sample('nostr', JSON.stringify(note.event), note.npub),
  ];
}

let made: Sample[] | undefined;

/** One block of each format. It needs gpg, ssh-keygen, minisign, openssl and python3-jwt. */
export function signedSamples(): Sample[] {
  if (made) return made;
  const tools = new Tools();
  try {
    made = make(tools);
  } finally {
    tools.close();
  }
  return made;
}
