import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { ripemd160 } from '@noble/hashes/legacy.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { bech32, createBase58check } from '@scure/base';
import bitcoinMessage from 'bitcoinjs-message';
import { finalizeEvent, generateSecretKey, nip19 } from 'nostr-tools';

/** The outside tools that make signatures, at work in one scratch folder. */
export class Tools {
  readonly folder = mkdtempSync(join(tmpdir(), 'coterie-signed-'));
  private files = 0;
  private usedGpg = false;

  run(program: string, args: string[], input: string | Uint8Array = ''): Buffer {
    return execFileSync(program, args, { input, cwd: this.folder, stdio: 'pipe' });
  }

  /** The path of a new file. */
  file(contents?: string | Uint8Array): string {
    const path = join(this.folder, `file-${this.files++}`);
    if (contents !== undefined) writeFileSync(path, contents, { mode: 0o600 });
    return path;
  }

  gpg(args: string[], input: string | Uint8Array = ''): Buffer {
    this.usedGpg = true;
    const quiet = ['--batch', '--yes', '--pinentry-mode', 'loopback', '--passphrase', ''];
    return this.run('gpg', ['--homedir', this.folder, ...quiet, ...args], input);
  }

  gpgKey(name: string, { algorithm = 'ed25519', usage = 'sign', expiry = 'never', flags = [] as string[] } = {}) {
    const status = this.gpg([...flags, '--status-fd', '1', '--quick-generate-key', name, algorithm, usage, expiry]);
    const fingerprint = /KEY_CREATED \w (\w+)/.exec(String(status))[1];
    return {
      fingerprint,
      publicKey: () => String(this.gpg(['--armor', '--export', fingerprint])),
      clearsign: (text: string, ...more: string[]) =>
        String(this.gpg([...more, '-u', fingerprint, '--clearsign'], text)),
    };
  }

  sshKey(name: string, ...type: string[]) {
    const path = this.file();
    this.run('ssh-keygen', ['-q', '-N', '', '-C', name, '-f', path, '-t', ...(type.length ? type : ['ed25519'])]);
    return {
      path,
      publicKey: readFileSync(`${path}.pub`, 'utf8'),
      fingerprint: String(this.run('ssh-keygen', ['-lf', `${path}.pub`])).split(' ')[1],
      sign: (data: string | Uint8Array, namespace = 'file', ...more: string[]) =>
        String(this.run('ssh-keygen', ['-Y', 'sign', '-f', path, '-n', namespace, ...more], data)),
    };
  }

  minisignKey() {
    const [secret, path] = [this.file(), this.file()];
    this.run('minisign', ['-G', '-W', '-s', secret, '-p', path]);
    return {
      publicKey: readFileSync(path, 'utf8'),
      sign: (data: string | Uint8Array, ...more: string[]) => {
        const signed = this.file(data);
        this.run('minisign', ['-S', '-s', secret, '-m', signed, ...more]);
        return readFileSync(`${signed}.minisig`, 'utf8');
      },
    };
  }

  /** A key pair in PEM, from the arguments of `openssl genpkey -algorithm`. */
  pemKey(algorithm: string, option?: string) {
    const secret = String(
      this.run('openssl', ['genpkey', '-algorithm', algorithm, ...(option ? ['-pkeyopt', option] : [])]),
    );
    return { secret, publicKey: String(this.run('openssl', ['pkey', '-pubout'], secret)) };
  }

  /** Evaluates a Python expression for each of `jobs`, in one process. */
  pyjwt(expression: string, jobs: unknown[]) {
    const program = `import json, sys, jwt\nprint(json.dumps([${expression} for job in json.load(sys.stdin)]))`;
    return JSON.parse(String(this.run('/usr/bin/python3', ['-c', program], JSON.stringify(jobs))));
  }

  tokens(jobs: { claims: object; key: string | null; alg: string; header?: object }[]): string[] {
    return this.pyjwt("jwt.encode(job['claims'], job['key'], job['alg'], job.get('header'))", jobs);
  }

  close(): void {
    if (this.usedGpg) spawnSync('gpgconf', ['--homedir', this.folder, '--kill', 'gpg-agent']);
    rmSync(this.folder, { recursive: true, force: true });
  }
}

export function bitcoinKey(compressed = true) {
  const secret = randomBytes(32);
  const hash160 = (bytes: Uint8Array) => ripemd160(sha256(bytes));
  const keyHash = hash160(secp256k1.getPublicKey(secret, compressed));
  const base58 = (version: number, hash: Uint8Array) =>
    createBase58check(sha256).encode(Uint8Array.of(version, ...hash));
  return {
    legacy: base58(0, keyHash),
    nested: base58(5, hash160(Uint8Array.of(0, 20, ...keyHash))),
    native: bech32.encode('bc', [0, ...bech32.toWords(keyHash)]),
    sign: (text: string, segwitType?: 'p2wpkh' | 'p2sh(p2wpkh)') =>
      bitcoinMessage.sign(text, secret, compressed, { segwitType }).toString('base64'),
  };
}

export function bitcoinBlock(text: string, address: string, signature: string): string {
  return `-----BEGIN BITCOIN SIGNED MESSAGE-----\n${text}\n-----BEGIN SIGNATURE-----\n${address}\n${signature}\n-----END BITCOIN SIGNED MESSAGE-----`;
}

export function nostrNote(content: string, tags: string[][] = []) {
  const event = finalizeEvent({ kind: 1, created_at: 1_700_000_000, tags, content }, generateSecretKey());
  return { event, npub: nip19.npubEncode(event.pubkey) };
}
