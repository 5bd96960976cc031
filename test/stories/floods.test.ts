import { expect, test } from 'vitest';
import { idBytes } from '../../core/codec.ts';
import { MAX_VOID_NODES } from '../../core/group/roster-intake.ts';
import { replicaOf } from '../simulation/insider.ts';
import { MINUTE, SECOND } from '../simulation/world.ts';
import { setUp } from './cheating.ts';

const _removal = (seat) => ({ kind: 'remove', seat: idBytes(seat.id), cuts: [], withMessages: true });

test('a flood of rotations costs the others one of their own, and ends with a removal', async () => {
  const { world, ann, bob, mal, cheat } = await setUp();
  const flood = (count) => Array.from({ length: count }, () => cheat.rotation(cheat.random(32), []));
  const honestEpochs = async () =>
    (await replicaOf(bob)).epochs.filter(({ seat }) => seat !== cheat.seatOf(mal).id).length;
  cheat.publish(...flood(100));
  await world.pass(SECOND);
  await ann.say('during');
  await world.pass(MINUTE);
  expect(await bob.texts()).toEqual(['during']);
  expect(await honestEpochs()).toBeLessThanOrEqual(3);

  await ann.actOn(mal, 'remove', { withMessages: false });
  await world.pass(MINUTE);
  const [epochs, { graph }] = [await honestEpochs(), await replicaOf(bob)];
  cheat.publish(...flood(MAX_VOID_NODES + 50));
  await ann.say('after');
  await world.pass(MINUTE);
  expect([await bob.texts(), await honestEpochs()]).toEqual([['during', 'after'], epochs]);
  expect((await replicaOf(bob)).graph.size).toBe(graph.size + MAX_VOID_NODES);
});
