import { expect, test } from 'vitest';
import { MINUTE, SECOND } from '../../simulation/world.ts';
import { health, worldOf } from './world.ts';

test('a rate limit is waited out, and the messages that gathered go as one event', async () => {
  const world = worldOf();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  world.relay.refuses = () => 'rate-limited: slow down';
  const start = world.relay.received.length;
  for (let index = 0; index < 50; index++) {
    await ann.say(`${index}`);
    await world.pass(SECOND);
  }
  expect(world.relay.received.length - start).toBeLessThan(10);
  expect((await ann.messages())[0].delivery).toEqual({ state: 'waiting' });
  expect([await health(ann), (await ann.view()).connection]).toEqual([['busy'], 'relay']);
  const stored = world.relay.events.length;
  world.relay.refuses = () => undefined;
  await world.pass(2 * MINUTE);
  expect([(await bob.texts()).length, world.relay.events.length - stored]).toEqual([50, 1]);
  expect(await health(ann)).toEqual(['working']);
});

test('a refusal that comes only as a NOTICE is shown', async () => {
  const world = worldOf(1, { refusesByNotice: true });
  const [ann] = await world.groupOf('Ann');
  world.relay.refuses = () => 'restricted: pay first';
  await ann.say('hello');
  await world.pass(MINUTE);
  expect((await ann.messages())[0].delivery).toEqual({
    state: 'failed',
    reason: 'refused',
    detail: 'restricted: pay first',
  });
  expect((await ann.view()).connection).toBe('refused');
});

test("a relay's OK is not believed until it has given an event back", async () => {
  const world = worldOf(1, { forgetful: true });
  const [ann] = await world.groupOf('Ann');
  await ann.say('hello');
  await world.pass(MINUTE);
  expect([await health(ann), (await ann.messages())[0].delivery]).toEqual([
    ['forgetful'],
    { state: 'failed', reason: 'forgotten', detail: '' },
  ]);
  expect((await ann.view()).connection).toBe('refused');
});

test('a relay that keeps one identity a connection, and wants it to be the author, shows as refusing', async () => {
  const world = worldOf(1, { requiresAuth: true, oneIdentity: true });
  const [ann] = await world.groupOf('Ann');
  expect((await ann.view()).relays).toMatchObject([{ state: 'refusing', detail: 'auth-required: who are you' }]);
});

test('checking a relay writes and reads back', async () => {
  const world = worldOf(4);
  Object.assign(world.relays[1], { forgetful: true });
  Object.assign(world.relays[2], { refuses: () => 'blocked: no' });
  world.relays[3].stop();
  const ann = await world.addPerson('Ann');
  const results = [];
  for (const { url } of world.relays) results.push(await world.finish(ann.ask('checkRelay', { url })));
  expect(results.map(({ state, detail }) => state + detail)).toEqual([
    'working',
    'forgetful',
    'refusingblocked: no',
    'unreachable',
  ]);
  expect(world.relay.sessions.size).toBe(0);
});
