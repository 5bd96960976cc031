import { Fault } from '../../core/errors.ts';

/** Where a backup lies, encrypted, until the browser has saved it: in the extension's private file system. */

const FOLDER = 'backups';
/** Spares every other start of the app a look at the file system. */
const IN_USE = 'backup-scratch';

export interface Scratch {
  file: Blob;
  remove(): Promise<void>;
}

const openFolder = async (): Promise<FileSystemDirectoryHandle> =>
  (await navigator.storage.getDirectory()).getDirectoryHandle(FOLDER, { create: true });

/** Deletes the files, unless some tab still has use for one. */
export async function sweepScratch(): Promise<void> {
  if (!localStorage.getItem(IN_USE)) return;
  await navigator.locks.request(FOLDER, { ifAvailable: true }, async (lock) => {
    if (!lock) return;
    await openFolder();
    await (await navigator.storage.getDirectory()).removeEntry(FOLDER, { recursive: true });
    localStorage.removeItem(IN_USE);
  });
}

/** Resolves with the function that ends the claim. Closing the tab ends it too. */
function claim(): Promise<() => Promise<void>> {
  return new Promise((resolve) => {
    const held: Promise<unknown> = navigator.locks.request(FOLDER, { mode: 'shared' }, () => {
      return new Promise<void>((release) =>
        resolve(async () => {
          release();
          await held;
          await sweepScratch();
        }),
      );
    });
  });
}

async function inMemory(chunks: AsyncIterable<Uint8Array>): Promise<Scratch> {
  const parts: Blob[] = [];
  for await (const chunk of chunks) parts.push(new Blob([chunk as Uint8Array<ArrayBuffer>]));
  return { file: new Blob(parts), remove: async () => undefined };
}

export async function writeScratch(chunks: AsyncIterable<Uint8Array>): Promise<Scratch> {
  // Firefox has no such file system in private browsing.
  if (!(await openFolder().catch(() => undefined))) return inMemory(chunks);
  const remove = await claim();
  localStorage.setItem(IN_USE, 'yes');
  let writable: FileSystemWritableFileStream | undefined;
  try {
    const handle = await (await openFolder()).getFileHandle(crypto.randomUUID(), { create: true });
    writable = await handle.createWritable();
    for await (const chunk of chunks) await writable.write(chunk as Uint8Array<ArrayBuffer>);
    await writable.close();
    return { file: await handle.getFile(), remove };
  } catch (error) {
    await writable?.abort().catch(() => undefined);
    await remove();
    throw error instanceof DOMException && error.name === 'QuotaExceededError' ? new Fault('backup-no-room') : error;
  }
}
