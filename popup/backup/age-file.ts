import { concatBytes } from '@noble/hashes/utils.js';
import { Decrypter, Encrypter, type Identity } from 'age-encryption';
import { Fault } from '../../core/errors.ts';
import { unarmored } from './armor.ts';

/** A backup's outer layer: the age format (age-encryption.org/v1), with a passphrase. */

/** The base-two logarithm of scrypt's cost: what `age` uses (256 MiB), and the most that is read (1 GiB). */
const WORK_FACTOR = 18;
const MAX_WORK_FACTOR = 20;
const MAX_HEADER_BYTES = 16 * 1024;
const SLICE_BYTES = 256 * 1024;
const FORMAT_NAME = 'age-encryption.org/';

/** Decrypts the file from its start, and tells which share of it has been read. */
export type Plaintext = (onProgress?: (share: number) => void) => AsyncGenerator<Uint8Array>;

function streamOf(chunks: AsyncIterator<Uint8Array>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
}

async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}

async function* slicesOf(file: Blob, onProgress?: (share: number) => void): AsyncGenerator<Uint8Array> {
  for (let start = 0; start < file.size; start += SLICE_BYTES) {
    onProgress?.(start / file.size);
    const slice = await file
      .slice(start, start + SLICE_BYTES)
      .arrayBuffer()
      .catch(() => Promise.reject(new Fault('backup-unreadable')));
    yield new Uint8Array(slice);
  }
}

export async function* encrypt(
  plaintext: AsyncIterator<Uint8Array>,
  passphrase: string,
  workFactor: number = WORK_FACTOR,
): AsyncGenerator<Uint8Array> {
  const encrypter = new Encrypter();
  encrypter.setPassphrase(passphrase.normalize('NFC'));
  encrypter.setScryptWorkFactor(workFactor);
  yield* chunksOf(await encrypter.encrypt(streamOf(plaintext)));
}

/** The library's errors have no codes. */
const asFault = (error: unknown): Fault =>
  error instanceof Fault ? error : new Fault('backup-damaged', String(error));

/** Is asked first, and opens nothing. */
const GATE: Identity = {
  unwrapFileKey(stanzas) {
    const stanza = stanzas.find(({ args }) => args[0] === 'scrypt');
    if (!stanza) throw new Fault('backup-no-passphrase');
    if (Number(stanza.args[2]) > MAX_WORK_FACTOR) throw new Fault('backup-too-costly');
    return null;
  },
};

/** Is asked only when no passphrase has fitted. */
const LAST_RESORT: Identity = {
  unwrapFileKey() {
    throw new Fault('backup-wrong-passphrase');
  },
};

async function fileKeyOf(file: Blob, passphrase: string): Promise<Uint8Array> {
  let start: Uint8Array = new Uint8Array(0);
  for await (const chunk of unarmored(slicesOf(file))) {
    start = concatBytes(start, chunk).subarray(0, MAX_HEADER_BYTES);
    if (start.length === MAX_HEADER_BYTES) break;
  }
  if (!new TextDecoder().decode(start).startsWith(FORMAT_NAME)) throw new Fault('backup-foreign');
  const decrypter = new Decrypter();
  decrypter.addIdentity(GATE);
  // Other programs take the passphrase as it was typed.
  for (const form of new Set([passphrase.normalize('NFC'), passphrase])) decrypter.addPassphrase(form);
  decrypter.addIdentity(LAST_RESORT);
  return decrypter.decryptHeader(start).catch((error: unknown) => Promise.reject(asFault(error)));
}

/** Stretches the passphrase once, however often the file is then read. Throws only a `Fault`, and so does reading. */
export async function unlock(file: Blob, passphrase: string): Promise<Plaintext> {
  const fileKey = await fileKeyOf(file, passphrase);
  return async function* (onProgress) {
    const decrypter = new Decrypter();
    decrypter.addIdentity({ unwrapFileKey: () => fileKey });
    try {
      yield* chunksOf(await decrypter.decrypt(streamOf(unarmored(slicesOf(file, onProgress)))));
    } catch (error) {
      throw asFault(error);
    }
  };
}
