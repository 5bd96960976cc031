import { base64nopad, hex } from '@scure/base';
import { curveBytes } from '../../keychain/curve-names.ts';
import type { Key } from '../../keychain/key.ts';
import type { HashName, SignatureOptions } from '../../keychain/signatures.ts';
import { readTextFile } from '../encoding.ts';
import { type Check, type Finding, type Format, Unreadable } from '../format.ts';
import { firstThatHolds, type Reading } from '../readings.ts';
import { fitting, givenSigner, holds, keyCaveats, noneFits } from '../signers.ts';

/** A signature with no framing, as OpenSSL writes it. It names neither its key nor its hash. */

const USUAL_HASHES: HashName[] = ['sha256', 'sha384', 'sha512', 'sha224', 'sha1'];
const DER_SEQUENCE = 0x30;

/** A file of hex or base64 is taken for what it spells. */
function unspelt(file: Uint8Array): Uint8Array {
  const text = readTextFile(file)?.replace(/\s/g, '') ?? '';
  try {
    if (/^(?:[\da-f]{2})+$/i.test(text)) return hex.decode(text.toLowerCase());
    return text
      ? base64nopad.decode(
          text
            .replace(/={1,2}$/, '')
            .replaceAll('-', '+')
            .replaceAll('_', '/'),
        )
      : file;
  } catch {
    return file;
  }
}

/** Every way in which this key could have made a signature of this shape. */
function waysOf(key: Key, signature: Uint8Array, { hash, prehashed }: SignatureOptions): SignatureOptions[] {
  const isRaw = (key.type === 'ec' || key.type === 'edwards') && signature.length === 2 * curveBytes(key.curve);
  if (key.type === 'edwards') return isRaw && !prehashed ? [{}] : [];
  const shapes: SignatureOptions[] = [];
  if (isRaw) shapes.push({ encoding: 'raw' });
  if (key.type === 'ec' && signature[0] === DER_SEQUENCE) shapes.push({ encoding: 'der' });
  if (key.type === 'rsa' && signature.length === key.n.length && !prehashed)
    shapes.push({ padding: 'pkcs1' }, { padding: 'pss' });
  const hashes = hash || prehashed ? [hash] : USUAL_HASHES;
  return hashes.flatMap((one) => shapes.map((shape) => ({ ...shape, hash: one, prehashed })));
}

async function checkDetached(file: Uint8Array, data: readonly Reading[], check: Check): Promise<Finding> {
  const signature = unspelt(file);
  const asked = check.bare ?? {};
  const keys = fitting(check, (key) => waysOf(key, signature, asked).length > 0);
  for (const { key, given } of keys) {
    for (const way of waysOf(key, signature, asked)) {
      const reading = await firstThatHolds(data, (bytes) => holds(key, bytes, signature, way));
      if (!reading) continue;
      const weakHash = way.hash === 'sha1' || (way.prehashed && reading.bytes().length < 28);
      const algorithm = ['curve' in key ? key.curve : 'RSA', way.padding, way.hash].filter(Boolean).join(', ');
      return {
        outcome: 'valid',
        signer: givenSigner(key, given),
        text: way.prehashed ? null : reading.text,
        repairs: reading.repairs,
        caveats: [...(weakHash ? (['weak-hash'] as const) : []), ...keyCaveats(key)],
        details: [{ name: 'algorithm', value: algorithm, signed: true }],
      };
    }
  }
  const isLikely = signature[0] === DER_SEQUENCE || signature.length % 8 === 0 || [114, 132].includes(signature.length);
  if (keys.length === 0 && (signature.length < 40 || !isLikely)) throw new Unreadable('malformed');
  return noneFits(keys, check);
}

export const bare: Format = { checkBlock: () => Promise.reject(new Unreadable('text-needed')), checkDetached };
