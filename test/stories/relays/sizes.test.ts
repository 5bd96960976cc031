import { expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../simulation/world.ts';
import { deliveries, health, worldOf } from './world.ts';

const LIMITS = [
  ['refuses', { maxContentLength: 16_384 }],
  ['gives a NOTICE for', { maxContentLength: 16_384, refusesByNotice: true }],
  ['hangs up on', { maxContentLength: 16_384, hangsUp: true }],
];
const LONG = 'long'.padEnd(15_000, '.');
const SENT = { state: 'sent' };

test.each(LIMITS)(
  'a relay that %s a full envelope gets smaller ones, without the message that fits none',
  async (_, habits) => {
    const world = worldOf(1, habits);
    const [ann, bob] = await world.groupOf('Ann', 'Bob');
    const said = Array.from({ length: 20 }, (_, index) => `${index}`.padEnd(800, '.'));
    ann.goOffline();
    for (const text of [...said, LONG, 'after']) await ann.say(text);
    ann.goOnline();
    await world.pass(5 * MINUTE);
    expect(await bob.texts()).toEqual([...said, 'after']);
    expect((await deliveries(ann)).slice(-3)).toEqual([
      SENT,
      { state: 'failed', reason: 'too-large', detail: '' },
      SENT,
    ]);
    expect(await health(ann)).toEqual(['working']);

    const start = world.relay.received.length;
    await world.pass(HOUR);
    expect(world.relay.received.slice(start).filter(({ event }) => event.content.length > 16_384)).toEqual([]);

    world.relay.maxContentLength = 64_000;
    await ann.does('retry');
    await world.pass(MINUTE);
    expect(await bob.texts()).toEqual([...said, LONG, 'after']);
  },
);

test('a message too large for one relay goes by another', async () => {
  const world = worldOf(2);
  world.relay.maxContentLength = 16_384;
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  await ann.say(LONG);
  await world.pass(MINUTE);
  expect([await bob.texts(), await deliveries(ann), await health(ann)]).toEqual([
    [LONG],
    [SENT],
    ['working', 'working'],
  ]);
});

test('a connection that breaks once under a long message is not taken for a limit', async () => {
  const world = worldOf(1, { maxContentLength: 16_384, hangsUp: true });
  const [ann] = await world.groupOf('Ann');
  await ann.say(LONG);
  await world.until(() => world.relay.sessions.size === 0);
  world.relay.maxContentLength = 64_000;
  await world.pass(MINUTE);
  expect(await deliveries(ann)).toEqual([SENT]);
});

test('a relay too small for any envelope shows as refusing, and is not flooded', async () => {
  const world = worldOf(1, { maxContentLength: 500 });
  const [ann] = await world.groupOf('Ann');
  expect((await ann.view()).relays).toMatchObject([{ state: 'refusing', detail: 'invalid: event too large' }]);
  expect(world.relay.received.length).toBeLessThan(12);
});
