import { writeRun } from '../../core/log/run.ts';
import { Cheat } from '../simulation/cheat.ts';
import { post } from '../simulation/insider.ts';
import { MINUTE, World } from '../simulation/world.ts';
import { type Benchmark, median } from './benchmark.ts';

const SMALL = 100;
const LARGE = 1000;
const ROUNDS = 3;

interface Cost {
  ms: number;
  kB: number;
}

/** Counts what crosses the relay's sockets, in both directions. */
function meter(relay): { bytes: number } {
  const traffic = { bytes: 0 };
  const counted = (message) => {
    traffic.bytes += JSON.stringify(message).length;
    return message;
  };
  const [accept, handle] = [relay.accept.bind(relay), relay.handle.bind(relay)];
  relay.handle = (session, message) => handle(session, counted(message));
  relay.accept = (session) => {
    const send = session.send.bind(session);
    session.send = (message) => send(counted(message));
    accept(session);
  };
  return traffic;
}

/** Two members run. The others each published a real join in an event of its own, and went offline. */
async function groupOfSize(size: number) {
  const world = new World(size);
  world.zone = undefined;
  const traffic = meter(world.relay);
  const [owner, member] = await world.groupOf('Owner', 'Member');
  const crowd = await Cheat.of(owner);
  const key = crowd.replica.sendingKey;
  for (let count = 2; count < size; count++) {
    const run = writeRun([crowd.newPerson(`Person ${count}`, world.invite)]);
    for (const mailbox of [crowd.mailboxes.roster(key), crowd.mailboxes.content(key)]) post(world, mailbox, [run]);
    if (count % 50 === 0) await world.pass(MINUTE);
  }
  await world.until(async () => (await member.view()).members.length === size);
  await world.pass(5 * MINUTE);

  /** Includes the minute after it, in which every running member does what the change made due. */
  const costOf = async (work: () => Promise<void>): Promise<Cost> => {
    const [cpu, bytes] = [process.cpuUsage(), traffic.bytes];
    await work();
    await world.pass(MINUTE);
    const { user, system } = process.cpuUsage(cpu);
    return { ms: (user + system) / 1000, kB: (traffic.bytes - bytes) / 1000 };
  };
  const hears = (person, text: string) => world.until(async () => (await person.texts()).includes(text));
  return { world, owner, member, costOf, hears };
}

async function measure(size: number): Promise<Record<'join' | 'removal', Cost[]>> {
  const { world, owner, member, costOf, hears } = await groupOfSize(size);
  const costs = { join: [], removal: [] };
  for (let round = 0; round < ROUNDS; round++) {
    const newcomer = await world.addPerson(`Newcomer ${round}`);
    const { code } = await owner.invite();
    await world.pass(MINUTE);
    costs.join.push(
      await costOf(async () => {
        await world.join(newcomer, code);
        await newcomer.say(`Hello ${round}`);
        await hears(member, `Hello ${round}`);
      }),
    );
    costs.removal.push(
      await costOf(async () => {
        await owner.actOn(newcomer, 'remove', { withMessages: false });
        await owner.say(`Gone ${round}`);
        await hears(member, `Gone ${round}`);
      }),
    );
    newcomer.kill();
  }
  return costs;
}

let measured: Promise<Awaited<ReturnType<typeof measure>>[]> | undefined;

const benchmarkOf = (change: 'join' | 'removal', unit: keyof Cost): Benchmark => ({
  name: `large-group-${change}-${unit === 'ms' ? 'time' : 'bytes'}`,
  unit,
  target: LARGE / SMALL,
  async run() {
    // The large group goes first, so that the small one does not pay for warming the engine.
    measured ??= measure(LARGE).then(async (large) => [large, await measure(SMALL)]);
    const [ours, baseline] = (await measured).map((costs) => median(costs[change].map((cost) => cost[unit])));
    return { ours, baseline, notes: [] };
  },
});

export const largeGroup: Benchmark[] = (['join', 'removal'] as const).flatMap((change) => [
  benchmarkOf(change, 'ms'),
  benchmarkOf(change, 'kB'),
]);
