import { type Id, idBytes } from '../codec.ts';
import type { Header } from './entry.ts';

/** RFC 8949, section 3. */
const [COUNT, BYTES, LIST] = [0x00, 0x40, 0x80];
const [FALSE, TRUE, NULL] = [0xf4, 0xf5, 0xf6];
const FIELDS = 9;
const LONGEST_HEAD = 9;
const ID_FIELD_BYTES = 34;

let buffer = new Uint8Array(0);
let at = 0;

function putHead(type: number, value: number): void {
  const length = value < 24 ? 0 : value < 2 ** 8 ? 1 : value < 2 ** 16 ? 2 : value < 2 ** 32 ? 4 : 8;
  buffer[at++] = type | (length === 0 ? value : 24 + Math.log2(length));
  for (let place = length, rest = value; place > 0; rest = Math.floor(rest / 256)) buffer[at + --place] = rest % 256;
  at += length;
}

function putBytes(bytes: Uint8Array): void {
  putHead(BYTES, bytes.length);
  buffer.set(bytes, at);
  at += bytes.length;
}

function putId(id: Id | null): void {
  if (id) putBytes(idBytes(id));
  else buffer[at++] = NULL;
}

/**
 * What `encode` gives for the list of a header's fields, in a buffer that the next call reuses. A long history has
 * one for each message, and the general encoder takes longer over it than both hashes do.
 */
export function headerBytes(
  version: number,
  { group, device, seq, previous, heads, time, bodyHash, roster }: Header,
): Uint8Array {
  const room = FIELDS * LONGEST_HEAD + (3 + heads.length) * ID_FIELD_BYTES + bodyHash.length;
  if (buffer.length < room) buffer = new Uint8Array(room);
  at = 0;
  putHead(LIST, FIELDS);
  putHead(COUNT, version);
  putId(group);
  putId(device);
  putHead(COUNT, seq);
  putId(previous);
  putHead(LIST, heads.length);
  for (const head of heads) putId(head);
  putHead(COUNT, time);
  putBytes(bodyHash);
  buffer[at++] = roster ? TRUE : FALSE;
  return buffer.subarray(0, at);
}
