import { createCipheriv, createHash } from 'node:crypto';
import { BLUR_SIDE, CHUNK_BYTES, chunkCount } from '../../core/files/limits.ts';
import { fileMailbox } from '../../core/files/pieces.ts';
import { findHeld } from '../../core/files/store.ts';
import { replicaOf } from '../simulation/insider.ts';
import { openVault } from '../support/vault.ts';

/** What the screen does with files, for people in the simulation. */

export const PICTURE = { width: 4, height: 3, blur: Buffer.alloc(BLUR_SIDE ** 2 * 3).toString('base64') };

/** The same bytes for the same name. */
export const noise = (name, size) =>
  createCipheriv('aes-256-ctr', createHash('sha256').update(name).digest(), Buffer.alloc(16)).update(
    Buffer.alloc(size),
  );

export const digest = (data) => createHash('sha256').update(data).digest('hex');

export async function upload(person, name, size, { chunks = chunkCount(size), picture = null } = {}) {
  await person.does('beginUpload', { upload: name, place: '', name, type: '', size, picture, cleaning: null });
  const whole = createHash('sha256');
  for (let chunk = 1; chunk <= chunks; chunk++) {
    const data = noise(name + chunk, Math.min(CHUNK_BYTES, size - (chunk - 1) * CHUNK_BYTES));
    whole.update(data);
    await person.does('uploadChunk', { upload: name, chunk, data: data.toString('base64') });
  }
  return whole.digest('hex');
}

/** Sends a message whose text is the file's name. */
export async function share(person, name, size, options = {}) {
  const sum = await upload(person, name, size, options);
  await person.say(name, { files: [name] });
  return { ...(await person.message(name)).files[0], sum };
}

export const stateAt = async (person, { id }) => (await person.does('fileStates', { files: [id] }))[0];
export const request = (person, { id }) => person.does('fetchFile', { file: id, asked: true });
export const arrival = (person, file) => person.world.until(async () => (await stateAt(person, file)).state === 'held');

export async function sumAt(person, { id, size }) {
  const whole = createHash('sha256');
  for (let chunk = 1; chunk <= chunkCount(size); chunk++) {
    whole.update((await person.does('readChunk', { file: id, chunk })).data, 'base64');
  }
  return whole.digest('hex');
}

/** Gives the digest of what the person can read once they have the file. */
export async function download(person, file) {
  await request(person, file);
  await arrival(person, file);
  return sumAt(person, file);
}

/** Gives a test of whether a relay's event is a piece of the file, which the person must hold. */
export async function pieceOf(person, { id }) {
  const { tag } = fileMailbox(await findHeld(await replicaOf(person), id));
  return ({ tags }) => tags[0][1] === tag;
}

export const fileRows = (person) => [...person.store.rows.keys()].filter((name) => name.includes('/files/'));

/** Makes the person's device give out this part of every file with one bit changed. */
export async function falsify(person, part) {
  const vault = await openVault(person.store, person.world.dice.bytes);
  for (const name of fileRows(person).filter((row) => row.endsWith(`/${part}`))) {
    const [data] = await vault.get([name]);
    data[data.length - 1] ^= 1;
    await vault.commit(new Map([[name, data]]));
  }
}
