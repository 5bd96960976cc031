import { checkBackup } from '../../core/backup/check.ts';
import { FIRST_LINE, frame, unframe } from '../../core/backup/framing.ts';
import { fetchBackup, newTally, sendBackup } from '../../core/backup/transfer.ts';
import { decodeTrusted, encode } from '../../core/codec.ts';

/** What the tab does with a plaintext. */

export async function collect(chunks) {
  const all = [];
  for await (const chunk of chunks) all.push(chunk);
  return all;
}

export const joined = async (chunks) => new Uint8Array(Buffer.concat(await collect(chunks)));

export async function* streamed(data, size = 10_000) {
  for (let start = 0; start < data.length; start += size) yield data.subarray(start, start + size);
}

const throughJson = (value) => value && JSON.parse(JSON.stringify(value));

/** `before` is called ahead of each request. */
export const askOf =
  (person, before = (_name) => undefined) =>
  async (name, params) => {
    await before(name);
    return throughJson(await person.ask(name, throughJson(params)));
  };

export const backUp = (person, before) => joined(fetchBackup(askOf(person, before), newTally()));

export async function restore(person, plaintext, before) {
  await checkBackup(streamed(plaintext));
  await sendBackup(askOf(person, before), streamed(plaintext), person.name);
  return person;
}

export const recordsIn = async (plaintext) => (await collect(unframe(streamed(plaintext)))).map(decodeTrusted);

export const plaintextOf = (records, firstLine = FIRST_LINE) =>
  new Uint8Array(Buffer.concat([firstLine, ...records.map((record) => frame(encode(record)))]));
