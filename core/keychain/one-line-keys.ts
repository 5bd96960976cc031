import { secp256k1 } from '@noble/curves/secp256k1.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { base64, bech32, createBase58check } from '@scure/base';
import { Fault } from '../errors.ts';
import type { BitcoinAddress, MinisignKey, NostrKey } from './key.ts';
import { edwardsKey, orFault } from './make-key.ts';
import { fromBase64 } from './text.ts';

const MINISIGN_ALGORITHM = Uint8Array.of(0x45, 0x64);
/** Pay to a key's hash and to a script's hash, on the main and the test network. */
const ADDRESS_VERSIONS = [0, 5, 111, 196];

export function minisignKey(keyId: Uint8Array, point: Uint8Array): MinisignKey {
  if (keyId.length !== 8) throw new Fault('key-damaged');
  return { type: 'minisign', keyId: Uint8Array.from(keyId), point: edwardsKey('ed25519', { point }).point };
}

export function readMinisign(text: string): MinisignKey {
  const data = fromBase64(text);
  return minisignKey(data.subarray(2, 10), data.subarray(10));
}

export const writeMinisign = ({ keyId, point }: MinisignKey): string =>
  base64.encode(concatBytes(MINISIGN_ALGORITHM, keyId, point));

export function nostrKey(point: Uint8Array): NostrKey {
  orFault('key-off-curve', () => secp256k1.Point.fromBytes(concatBytes(Uint8Array.of(2), point)));
  return { type: 'nostr', point: Uint8Array.from(point) };
}

export const readNpub = (text: string): NostrKey =>
  nostrKey(orFault('key-damaged', () => bech32.decodeToBytes(text).bytes));

export const writeNpub = ({ point }: NostrKey): string => bech32.encode('npub', bech32.toWords(point));

/** Takes the addresses that a signed message can be checked against: those that hash one key. */
export function readBitcoinAddress(text: string): BitcoinAddress {
  if (/^(?:bc|tb|bcrt)1/i.test(text)) {
    if (!/^[a-z]+1q/i.test(text)) throw new Fault('key-type-unknown');
    const program = orFault('key-damaged', () =>
      bech32.fromWords(bech32.decode(text as `${string}1${string}`).words.slice(1)),
    );
    if (program.length !== 20) throw new Fault('key-type-unknown');
    return { type: 'bitcoin', address: text.toLowerCase() };
  }
  const payload = orFault('key-damaged', () => createBase58check(sha256).decode(text));
  if (payload.length !== 21 || !ADDRESS_VERSIONS.includes(payload[0] ?? -1)) throw new Fault('key-type-unknown');
  return { type: 'bitcoin', address: text };
}
