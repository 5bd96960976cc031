import { Fault } from '../errors.ts';
import type { Replica } from '../group/replica.ts';
import { DAY } from '../scheduling.ts';
import { errandsOf, updateErrands } from './errands.ts';
import { type FileRef, fileId } from './format.ts';
import { MAX_FILE_BYTES } from './limits.ts';
import { addHeld, eraseFile, findHeld, isWhole, newSlot } from './store.ts';

/** Of those that the user asked for, and as many of the others. */
const MAX_WANTED = 32;
/** So that no member can fill the others' disks while they are not looking. */
export const UNASKED_BYTES_A_DAY = 100_000_000;

/** Puts a file among those to be fetched. One that nobody `asked` for may lose its place to a newer one. */
export async function want(replica: Replica, file: FileRef, asked: boolean): Promise<void> {
  if (file.size > MAX_FILE_BYTES) throw new Fault('file-too-large');
  const id = fileId(file);
  const [held, { wanted }] = [await findHeld(replica, id), await errandsOf(replica)];
  const known = wanted.find((errand) => errand.id === id);
  if ((held && isWhole(held)) || (known && (known.asked || !asked))) return;
  const last = wanted.filter((errand) => errand.asked === asked)[MAX_WANTED - 1];
  if (last && asked) throw new Fault('file-queue-full');
  if (last) await eraseFile(replica, last.id);
  if (!held) await addHeld(replica, file, { slot: newSlot(replica), parts: [], onlyCopy: false });
  await updateErrands(replica, (errands) => ({
    wanted: [{ id, asked }, ...errands.wanted.filter((errand) => errand.id !== id)],
  }));
}

export async function wantInBackground(replica: Replica, file: FileRef): Promise<void> {
  const day = Math.floor(replica.env.clock.now() / DAY);
  const { unasked } = await errandsOf(replica);
  const bytes = (unasked.day === day ? unasked.bytes : 0) + file.size;
  if (bytes > UNASKED_BYTES_A_DAY || (await findHeld(replica, fileId(file)))) return;
  await updateErrands(replica, () => ({ unasked: { day, bytes } }));
  await want(replica, file, false);
}
