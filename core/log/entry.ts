import { type Id, idBytes, toId } from '../codec.ts';
import { hash } from '../crypto/hash.ts';
import { sign, verify } from '../crypto/signature.ts';
import { Fault } from '../errors.ts';
import { headerBytes } from './header-bytes.ts';
import { type Preface, prefaceLength, readPreface } from './preface.ts';

export const ENTRY_VERSION = 1;
/** With the most heads, the largest entry still fits one envelope. */
export const MAX_BODY_BYTES = 20 * 1024;
export const MAX_HEADS = 64;
export const MAX_SEQ = 2 ** 32;
const HASH_BYTES = 32;

/**
 * A log's first entry introduces its device, and that entry's id is the device's id. The founder's
 * first entry is the group's id as well. So no key can be claimed twice, or by two people.
 */
export interface Header {
  /** Null in the founding entry. */
  group: Id | null;
  /** Null, like `previous`, in a log's first entry. */
  device: Id | null;
  seq: number;
  previous: Id | null;
  /** The latest roster entries that the author knew. */
  heads: readonly Id[];
  time: number;
  /** The body's preface, if it has one, and then its hash. */
  bodyHash: Uint8Array;
  roster: boolean;
}

/** The id is always computed from the other fields, so it binds them. Who wrote it is not yet known. */
export interface Entry extends Omit<Header, 'group' | 'device' | 'bodyHash'> {
  readonly id: Id;
  readonly device: Id;
  /** Exactly one of these is set: the body, or the header's `bodyHash` once the body is erased. */
  readonly body: Uint8Array | null;
  readonly erased: Uint8Array | null;
  /** Null where the next entry vouches for this one. */
  readonly signature: Uint8Array | null;
}

/** Where an entry stands in its log and in the group's history. */
export type Place = Pick<Entry, 'device' | 'seq' | 'previous' | 'heads' | 'time'>;

export function hashBody(body: Uint8Array): Uint8Array {
  const length = prefaceLength(body);
  const bodyHash = new Uint8Array(length + HASH_BYTES);
  for (let at = 0; at < length; at++) bodyHash[at] = body[at] as number;
  bodyHash.set(hash('entry-body', body), length);
  return bodyHash;
}

export const sameHeads = (a: readonly Id[] | undefined, b: readonly Id[]): boolean => a === b || a?.join() === b.join();

export const withoutBody = (entry: Entry): Entry =>
  entry.body ? { ...entry, body: null, erased: hashBody(entry.body) } : entry;

export const isBodyHash = (data: Uint8Array): boolean =>
  data.length === HASH_BYTES || (data.length > HASH_BYTES && prefaceLength(data) === data.length - HASH_BYTES);

export function prefaceOf({ roster, body, erased }: Entry): Preface | undefined {
  return roster ? undefined : readPreface(body ?? (erased as Uint8Array).subarray(0, -HASH_BYTES));
}

export function buildEntry(header: Header, body: Uint8Array | null, signature: Uint8Array | null): Entry {
  const { device, seq, previous, heads, time, bodyHash, roster } = header;
  const id = toId(hash('entry', headerBytes(ENTRY_VERSION, header)));
  return {
    id,
    device: device ?? id,
    seq,
    previous,
    heads,
    time,
    roster,
    body,
    erased: body ? null : bodyHash,
    signature,
  };
}

export function signEntry(header: Omit<Header, 'bodyHash'>, body: Uint8Array, secret: Uint8Array): Entry {
  if (body.length > MAX_BODY_BYTES) throw new Fault('too-large', 'entry body');
  const entry = buildEntry({ ...header, bodyHash: hashBody(body) }, body, null);
  return { ...entry, signature: sign('entry-signature', idBytes(entry.id), secret) };
}

export function isSignedBy(entry: Entry, deviceKey: Uint8Array): boolean {
  return entry.signature !== null && verify('entry-signature', idBytes(entry.id), entry.signature, deviceKey);
}
