import { isSound } from '../core/lock/header.ts';
import { Queue } from '../core/scheduling.ts';
import type { HeaderPlace } from './disk.ts';

/** Keeps each header in both places. A sound copy stands in for one that is lost or damaged, and mends it. */
export function inBoth(main: HeaderPlace, spare: HeaderPlace, later: () => Promise<void>): HeaderPlace {
  const places = [main, spare];
  /** So that no mending comes after an erasure, and brings a key back. */
  const queue = new Queue();

  async function readAndMend(name: string): Promise<Uint8Array | undefined> {
    const reads = await Promise.allSettled(places.map((place) => place.read(name)));
    const copies = reads.map((read) => (read.status === 'fulfilled' ? read.value : undefined));
    const sound = copies.find((copy) => copy && isSound(copy));
    if (!sound) {
      // A place that failed may hold a sound copy, so this is not yet known to be damage.
      for (const read of reads) if (read.status === 'rejected') throw read.reason;
      return copies.find((copy) => copy);
    }
    for (const [index, copy] of copies.entries()) {
      // With no room to mend a copy, the profile still opens, and the next start tries again.
      if (!copy || !isSound(copy)) await places[index]?.write(name, sound).catch(() => {});
    }
    return sound;
  }

  return {
    names: async () => (await Promise.all(places.map((place) => place.names()))).flat(),
    async read(name: string): Promise<Uint8Array | undefined> {
      const first = await queue.run(() => main.read(name).catch(() => undefined));
      const check = (): Promise<Uint8Array | undefined> => queue.run(() => readAndMend(name));
      if (!first || !isSound(first)) return check();
      // The spare is slow to open, and would hold up every start of the worker.
      later()
        .then(check)
        .catch(() => {});
      return first;
    },
    write: (name, header) =>
      queue.run(async () => {
        await spare.write(name, header);
        await main.write(name, header);
      }),
    erase: (name) =>
      queue.run(async () => {
        for (const place of places) await place.erase(name);
      }),
  };
}
