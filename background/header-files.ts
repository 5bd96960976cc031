import { SECOND, sleep } from '../core/scheduling.ts';
import type { HeaderPlace } from './disk.ts';
import { inBoth } from './header-copies.ts';
import { type OpenStore, openStore } from './store.ts';
import { clock } from './system.ts';

/**
 * Chromium keeps all of an origin's databases in one LevelDB, where a deleted value stays readable. Two other places
 * are really erased, and neither is safe alone: a private file is not flushed, so a power cut may lose a new one, and a
 * storage bucket is flushed but may be evicted. A header is therefore in both.
 */

interface Buckets {
  keys(): Promise<string[]>;
  open(name: string, options: { durability: 'strict' }): Promise<{ indexedDB: IDBFactory }>;
  delete(name: string): Promise<void>;
}

const SPARE = 'header';

const buckets = (): Buckets => (navigator as unknown as { storageBuckets: Buckets }).storageBuckets;
const folder = (): Promise<FileSystemDirectoryHandle> => navigator.storage.getDirectory();

function unlessAbsent(error: unknown): undefined {
  if ((error as Error).name !== 'NotFoundError') throw error;
  return undefined;
}

async function withSpare<T>(name: string, task: (store: OpenStore) => Promise<T>): Promise<T> {
  const bucket = await buckets().open(name, { durability: 'strict' });
  const store = await openStore(SPARE, bucket.indexedDB);
  return task(store).finally(() => store.close());
}

async function readFile(name: string): Promise<Uint8Array | undefined> {
  const handle = await (await folder()).getFileHandle(name);
  const data = new Uint8Array(await (await handle.getFile()).arrayBuffer());
  // A write that was cut short leaves nothing, or zeros.
  return data.some((byte) => byte !== 0) ? data : undefined;
}

async function writeFile(name: string, data: Uint8Array): Promise<void> {
  const handle = await (await folder()).getFileHandle(name, { create: true });
  const writer = await handle.createWritable();
  await writer.write(new Uint8Array(data));
  await writer.close();
}

async function fileNames(): Promise<string[]> {
  const names: string[] = [];
  for await (const name of (await folder()).keys()) names.push(name);
  return names;
}

/** A write that was cut short leaves its swap file, `NAME.crswap` or `NAME.1.crswap`. */
const ownerOf = (file: string): string => file.split('.')[0] as string;

const inFiles: HeaderPlace = {
  names: async () => (await fileNames()).map(ownerOf),
  read: (name) => readFile(name).catch(unlessAbsent),
  write: writeFile,
  async erase(name: string): Promise<void> {
    for (const file of await fileNames()) if (ownerOf(file) === name) await (await folder()).removeEntry(file);
  },
};

const inBuckets: HeaderPlace = {
  names: () => buckets().keys(),
  async read(name: string): Promise<Uint8Array | undefined> {
    if (!(await buckets().keys()).includes(name)) return undefined;
    return (await withSpare(name, (store) => store.get([SPARE])))[0];
  },
  write: (name, header) => withSpare(name, (store) => store.commit(new Map([[SPARE, header]]))),
  erase: (name) => buckets().delete(name),
};

export const headerFiles: HeaderPlace = inBoth(inFiles, inBuckets, () => sleep(clock, SECOND));
