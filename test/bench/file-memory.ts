import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { parseRequest } from '../../core/api/requests.ts';
import { MAX_FILE_BYTES } from '../../core/files/limits.ts';
import { arrival, request, share, sumAt } from '../files/sharing.ts';
import { MINUTE, SECOND, World } from '../simulation/world.ts';
import type { Benchmark } from './benchmark.ts';

const MIB = 1024 * 1024;
/** Large enough to fill a batch of the lock's re-keying. */
const SMALL = 10 * MIB;
const SAMPLES_A_STEP = 8;

/** What is alive in this process, less the rows that stand for the disks. */
function liveBytes(world: World, collect: () => void): number {
  // The second pass frees the buffers that the first found dead.
  collect();
  collect();
  const rows = world.people.flatMap(({ store }) => [...store.databases.values()].flatMap((rows) => [...rows.values()]));
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers - rows.reduce((sum, { length }) => sum + length, 0);
}

/** The most MiB that the cores of a sender and a receiver hold, beyond what they do at rest, in each step of a file's way. */
async function measure(size: number): Promise<Record<string, number>> {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  const peaks: Record<string, number> = {};
  let [step, traffic] = ['', 0];
  let rest = 0;

  // Sampled as data goes to or comes from a disk, which is when the most is in hand.
  const sample = (values): void => {
    traffic += [...values].reduce((sum, value) => sum + (value?.length ?? 0), 0);
    if (!step || traffic < size / SAMPLES_A_STEP) return;
    traffic = 0;
    peaks[step] = Math.max(peaks[step] ?? 0, (liveBytes(world, collect) - rest) / MIB);
  };
  for (const person of [ann, bob]) {
    const open = person.store.open.bind(person.store);
    person.store.open = async (number) => {
      const database = await open(number);
      const [get, commit] = [database.get.bind(database), database.commit.bind(database)];
      database.get = async (keys) => {
        const values = await get(keys);
        sample(values);
        return values;
      };
      database.commit = (writes) => {
        sample(writes.values());
        return commit(writes);
      };
      return database;
    };
    // The simulation's own way races each answer with the worker's end, which keeps every answer alive.
    person.ask = (name, params = {}) => person.client.handle(parseRequest({ name, params }));
    await person.restart();
  }
  await world.pass(MINUTE);
  rest = liveBytes(world, collect);

  step = 'adding';
  const file = await share(ann, 'film', size);
  await world.pass(5 * SECOND);
  step = 'transfer';
  await request(bob, file);
  await arrival(bob, file);
  step = 'reading';
  if ((await sumAt(bob, file)) !== file.sum) throw new Error('The file changed on its way');
  step = 're-keying';
  await world.finish(bob.ask('setPassphrase', { passphrase: 'a long enough passphrase' }));
  return peaks;
}

export const fileMemory: Benchmark = {
  name: 'file-memory',
  unit: 'MiB',
  target: 1.5,
  async run() {
    const [small, large] = [await measure(SMALL), await measure(MAX_FILE_BYTES)];
    const [baseline, ours] = [small, large].map((peaks) => Math.max(...Object.values(peaks)));
    const notes = Object.keys(large).map(
      (step) => `${step}: ${large[step].toFixed(1)} MiB for a file of 100 MiB, ${small[step].toFixed(1)} for one of 10`,
    );
    return { ours, baseline, notes };
  },
};
