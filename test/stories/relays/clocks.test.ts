import { expect, test } from 'vitest';
import { DAY, HOUR, MINUTE, SECOND } from '../../simulation/world.ts';
import { worldOf } from './world.ts';

test.each([
  [DAY, true],
  [DAY, false],
  [-DAY, true],
  [-DAY, false],
])('a clock wrong by %i ms neither reorders nor locks out (the relay tells its time: %s)', async (skew, tellsTime) => {
  const world = worldOf(1, { tellsTime });
  const [ann, cyd] = await world.groupOf('Ann', 'Cyd');
  await world.pass(HOUR);
  await cyd.say('first');
  await world.pass(SECOND);
  cyd.kill();
  const bob = await world.addPerson('Bob', { skew });
  await world.join(bob, world.invite.code);
  await world.pass(5 * SECOND);
  const said = ['question', 'answer', 'another question', 'another answer'];
  for (const [index, text] of said.entries()) {
    await [ann, bob][index % 2].say(text);
    await world.pass(2 * SECOND);
  }
  expect((await ann.view()).members.find(({ name }) => name === 'Bob').presence).toBe('online');
  ann.kill();
  bob.kill();
  await cyd.start();
  await world.pass(5 * SECOND);
  expect(await cyd.texts()).toEqual(['first', ...said]);
});

const VAGUE = 'invalid: event creation date is too far off from the current time';

test.each([-DAY, -20 * MINUTE, DAY, 17.5 * HOUR])(
  'a clock wrong by %i ms signs in, though the refusal names no direction',
  async (skew) => {
    const world = worldOf(1, { requiresAuth: true });
    const [ann] = await world.groupOf('Ann');
    const bob = await world.addPerson('Bob', { skew });
    await world.join(bob, world.invite.code);
    await bob.say('in');
    await world.pass(MINUTE);
    expect(await ann.texts()).toEqual(['in']);
  },
);

test.each([-DAY, DAY, -400 * DAY])(
  'a clock wrong by %i ms publishes, though the refusal names no direction',
  async (skew) => {
    const world = worldOf(1, { secondsAhead: Number.POSITIVE_INFINITY, ephemeralAge: Number.POSITIVE_INFINITY });
    world.relay.refuses = ({ created_at }) =>
      Math.abs(created_at * SECOND - world.time.now) > HOUR ? VAGUE : undefined;
    const [ann, bob] = await world.groupOf('Ann', 'Bob');
    bob.skew = skew;
    await bob.restart();
    await bob.say('heard');
    await world.pass(MINUTE);
    expect(await ann.texts()).toEqual(['heard']);
  },
);

test("a fast clock does not end a short invite early, where the relay's time can be learned", async () => {
  const world = worldOf(1, { tellsTime: true });
  const [ann] = await world.groupOf('Ann');
  const invite = await ann.invite({ hours: 1 });
  await world.join(await world.addPerson('Bob', { skew: DAY }), invite.code);
  await world.pass(10 * MINUTE);
  expect((await ann.view()).invites[0]).toMatchObject({ id: invite.id, status: 'open' });
});
