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

/**
 * Puts a file among those to be fetched, and says whether it did. One that nobody `asked` for may lose its place to
 * one of a later `time`. History comes newest first, so the order of arrival would favour the oldest.
 */
export async function want(replica: Replica, file: FileRef, asked: boolean, time: number): Promise<boolean> {
  if (file.size > MAX_FILE_BYTES) throw new Fault('file-too-large');
  const id = fileId(file);
  const [held, { wanted }] = [await findHeld(replica, id), await errandsOf(replica)];
  const known = wanted.find((errand) => errand.id === id);
  if ((held && isWhole(held)) || (known && (known.asked || !asked))) return false;
  const last = wanted.filter((errand) => errand.asked === asked)[MAX_WANTED - 1];
  if (last && asked) throw new Fault('file-queue-full');
  if (last && (last.time ?? 0) > time) return false;
  if (last) await eraseFile(replica, last.id);
  if (!held) await addHeld(replica, file, { slot: newSlot(replica), parts: [], onlyCopy: false });
  await updateErrands(replica, (errands) => ({
    wanted: [{ id, asked, time }, ...errands.wanted.filter((errand) => errand.id !== id)].sort(
      (a, b) => (b.time ?? 0) - (a.time ?? 0),
    ),
  }));
  return true;
}

export async function wantInBackground(replica: Replica, file: FileRef, time: number): Promise<void> {
  const now = replica.env.clock.now();
  const day = Math.floor(now / DAY);
  const { unasked } = await errandsOf(replica);
  const bytes = (unasked.day === day ? unasked.bytes : 0) + file.size;
  if (bytes > UNASKED_BYTES_A_DAY || (await findHeld(replica, fileId(file)))) return;
  if (!(await want(replica, file, false, Math.min(time, now)))) return;
  await updateErrands(replica, () => ({ unasked: { day, bytes } }));
}
