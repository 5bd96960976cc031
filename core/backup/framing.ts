import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { MAX_RECORD_BYTES } from '../api/backup.ts';
import { Fault } from '../errors.ts';

/** The plaintext of a backup: a line with the version, then records, each after its length. */

const VERSION = 1;
const LENGTH_BYTES = 4;
const MAX_FIRST_LINE = 32;

export const FIRST_LINE: Uint8Array = utf8ToBytes(`coterie-backup/${VERSION}\n`);

export function frame(record: Uint8Array): Uint8Array {
  const framed = concatBytes(new Uint8Array(LENGTH_BYTES), record);
  new DataView(framed.buffer).setUint32(0, record.length);
  return framed;
}

/** Reads exact amounts from chunks of any size. */
class ByteReader {
  private readonly chunks: AsyncIterator<Uint8Array>;
  private rest: Uint8Array = new Uint8Array(0);

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  /** Gives fewer only at the end. */
  async take(count: number): Promise<Uint8Array> {
    const taken = new Uint8Array(count);
    for (let filled = 0; filled < count; ) {
      if (this.rest.length === 0) {
        const next = await this.chunks.next();
        if (next.done) return taken.subarray(0, filled);
        this.rest = next.value;
      }
      const piece = this.rest.subarray(0, count - filled);
      taken.set(piece, filled);
      filled += piece.length;
      this.rest = this.rest.subarray(piece.length);
    }
    return taken;
  }
}

async function checkVersion(reader: ByteReader): Promise<void> {
  let line = '';
  for (let count = 0; count < MAX_FIRST_LINE && !line.endsWith('\n'); count++) {
    line += String.fromCharCode(...(await reader.take(1)));
  }
  const version = /^coterie-backup\/([1-9]\d*)\n$/.exec(line)?.[1];
  if (!version) throw new Fault('backup-foreign');
  if (Number(version) > VERSION) throw new Fault('backup-newer');
}

/** The records of a plaintext, still in CBOR. */
export async function* unframe(plaintext: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = new ByteReader(plaintext);
  await checkVersion(reader);
  for (let head = await reader.take(LENGTH_BYTES); head.length > 0; head = await reader.take(LENGTH_BYTES)) {
    if (head.length < LENGTH_BYTES) throw new Fault('backup-damaged', 'a length is cut off');
    const length = new DataView(head.buffer).getUint32(0);
    if (length > MAX_RECORD_BYTES) throw new Fault('backup-damaged', 'a record is too large');
    const record = await reader.take(length);
    if (record.length < length) throw new Fault('backup-damaged', 'a record is cut off');
    yield record;
  }
}
