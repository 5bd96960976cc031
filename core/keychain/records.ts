import * as v from 'valibot';
import { bytesField, countField, textField } from '../codec.ts';
import { Fault, unlessFault } from '../errors.ts';
import { CURVES } from './curve-names.ts';
import { keyId } from './fingerprint.ts';
import { hasSecret } from './halves.ts';
import { joinKeys } from './join-keys.ts';
import type { Key, NamedKey } from './key.ts';
import { MAX_KEY_FILE_BYTES, MAX_RSA_BITS, MAX_SHARED_SECRET_BYTES } from './limits.ts';
import { curveKey, rsaKey, sharedSecret } from './make-key.ts';
import { minisignKey, nostrKey, readBitcoinAddress } from './one-line-keys.ts';
import { openPgpKeys } from './openpgp-packets.ts';
import { sshKeyType } from './ssh-wire.ts';
import { cleanName } from './text.ts';

export type SavedKey = NamedKey & { id: string; checked: boolean; changedAt: number };

/** What is stored, synced and backed up. A record with no key is the tombstone of a removed one. */
export type KeyRecord = { version: 1 } & (SavedKey | { id: string; key: null; changedAt: number });

const number = bytesField(1, MAX_RSA_BITS / 8);
const onCurve = v.object({
  type: v.picklist(['ec', 'edwards']),
  curve: v.picklist(CURVES),
  point: number,
  secret: v.optional(number),
});

const keySchema = v.variant('type', [
  onCurve,
  v.object({
    type: v.literal('rsa'),
    n: number,
    e: number,
    secret: v.optional(v.object({ d: number, p: number, q: number })),
  }),
  v.object({ type: v.literal('shared'), secret: bytesField(1, MAX_SHARED_SECRET_BYTES) }),
  v.object({ type: v.literal('security-key'), key: onCurve, application: textField(1024) }),
  v.object({ type: v.literal('openpgp'), packets: bytesField(1, MAX_KEY_FILE_BYTES) }),
  v.object({ type: v.literal('minisign'), keyId: bytesField(8), point: bytesField(32) }),
  v.object({ type: v.literal('nostr'), point: bytesField(32) }),
  v.object({ type: v.literal('bitcoin'), address: textField(90) }),
]);

/** Far enough below the largest integer that a later change can always count on from it. */
const time = v.pipe(countField, v.maxValue(2 ** 52));
const common = { version: v.literal(1), id: v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/)), changedAt: time };
const recordSchema = v.union([
  v.object({ ...common, key: v.null() }),
  v.object({ ...common, key: keySchema, name: textField(1024), checked: v.boolean() }),
]);

/** Through the same checks as a key from a file. */
function remake(key: v.InferOutput<typeof keySchema>): Key | undefined {
  switch (key.type) {
    case 'ec':
    case 'edwards':
      return curveKey(key.curve, key);
    case 'rsa':
      return rsaKey(key.n, key.e, key.secret);
    case 'shared':
      return sharedSecret(key.secret);
    case 'security-key': {
      const made: Key = { ...key, key: curveKey(key.key.curve, { point: key.key.point }) };
      if (!sshKeyType(made)) throw new Fault('key-curve-unknown');
      return made;
    }
    case 'openpgp':
      return openPgpKeys(key.packets)[0]?.().key;
    case 'minisign':
      return minisignKey(key.keyId, key.point);
    case 'nostr':
      return nostrKey(key.point);
    case 'bitcoin':
      return readBitcoinAddress(key.address);
  }
}

/** Gives nothing for a record that is malformed, of a later version, or under another key's id. */
export function parseRecord(value: unknown): KeyRecord | undefined {
  const parsed = v.safeParse(recordSchema, value, { abortEarly: true });
  if (!parsed.success) return undefined;
  const record = parsed.output;
  if (!record.key) return record;
  const key = unlessFault(() => remake(record.key));
  return key && keyId(key) === record.id ? { ...record, key, name: cleanName(record.name) } : undefined;
}

/** Equal times need an order too, or two devices would each keep their own. */
function later(a: KeyRecord, b: KeyRecord): KeyRecord {
  const rank = (record: KeyRecord): string => (record.key ? `${Number(!record.checked)} ${record.name}` : 'removed');
  if (a.changedAt !== b.changedAt) return a.changedAt > b.changedAt ? a : b;
  return rank(a) >= rank(b) ? a : b;
}

/**
 * The later change wins, but for two things. Both copies of the key are joined. And a removal made elsewhere does not
 * take a private key from this device, since it may be the last copy.
 */
export function mergeRecords(own: KeyRecord | undefined, other: KeyRecord): KeyRecord {
  if (!own) return other;
  const winner = later(own, other);
  if (!own.key) return winner;
  if (!other.key) return hasSecret(own.key) ? own : winner;
  return { ...winner, key: unlessFault(() => joinKeys(own.key, other.key)) ?? own.key } as KeyRecord;
}
