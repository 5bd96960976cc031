import { expect, test } from 'vitest';
import { WINDOW } from '../../core/peers/link.ts';
import { readableBy } from '../simulation/insider.ts';
import { HOUR, MINUTE, SECOND, World } from '../simulation/world.ts';

const connection = async (person) => (await person.view()).connection;
const seen = async (person, { name }) => (await person.view()).members.find((member) => member.name === name);

function mostEventsInAnHour(world, person, since) {
  const times = world.relay.received.filter(({ from, at }) => from === person && at >= since).map(({ at }) => at);
  return Math.max(...times.map((start) => times.filter((at) => at >= start && at < start + HOUR).length));
}

test('linked members chat with every relay down, and the relay is filled in afterwards', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  world.relay.stop();
  await world.pass(HOUR);
  await ann.say('no relay');
  await world.pass(SECOND);
  expect([await connection(ann), await bob.texts()]).toEqual(['direct', ['no relay']]);
  expect((await ann.messages())[0].delivery).toEqual({ state: 'sent' });

  ann.kill();
  world.relay.start();
  await world.pass(5 * MINUTE);
  bob.kill();
  const cyd = await world.addPerson('Cyd');
  await world.join(cyd, world.invite.code);
  await world.pass(MINUTE);
  expect(await cyd.texts()).toEqual(['no relay']);
});

test('twelve devices keep at most six links each, and pass a message on to all', async () => {
  const world = new World();
  const people = await world.groupOf(...Array.from({ length: 12 }, (_, index) => `Member ${index}`));
  await world.pass(2 * HOUR);
  expect(people.map((person) => world.peerNetwork.openLinksOf(person).length)).toEqual(people.map(() => 6));
  world.relay.stop();
  await people[0].say('to everyone');
  await world.pass(2 * SECOND);
  for (const person of people) expect(await person.texts()).toEqual(['to everyone']);
});

test('a large backlog crosses a link in small frames, never more than a window at a time', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  world.relay.stop();
  const said = Array.from({ length: 100 }, (_, index) => `${index}`.padEnd(16_000, '.'));
  for (const text of said) await ann.say(text);
  await world.pass(MINUTE);
  expect(await bob.texts()).toEqual(said);
  expect(Math.max(...world.peerNetwork.frameSizes)).toBeLessThanOrEqual(32 * 1024);
  expect(world.peerNetwork.mostUnderWay).toBe(WINDOW);
});

test('where no link can be made, chat goes on by relay', async () => {
  const world = new World();
  world.zone = undefined;
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  await ann.say('by relay');
  await world.pass(SECOND);
  expect(ann.linksMade).toBeGreaterThan(0);
  expect([await connection(ann), await bob.texts()]).toEqual(['relay', ['by relay']]);
  expect(await seen(ann, bob)).toMatchObject({ presence: 'online', linked: false });
});

test.each([
  ['relay only', (person) => person.ask('setDirectLinks', { enabled: false }), 'online'],
  ['relay only in this group', (person) => person.does('setGroupDirectLinks', { enabled: false }), 'online'],
  ['invisible', (person) => person.ask('setPresence', { presence: 'invisible' }), 'offline'],
])('with "%s" links end, and no peer connection is made again', async (_, choose, presence) => {
  const world = new World();
  const [ann, bob, cyd] = await world.groupOf('Ann', 'Bob', 'Cyd');
  await choose(bob);
  await world.pass(5 * SECOND);
  bob.linksMade = 0;
  for (const person of [ann, bob, cyd]) await person.restart();
  await world.pass(HOUR);
  await bob.say('by relay');
  await world.pass(SECOND);
  expect([bob.linksMade, await connection(bob), await connection(ann)]).toEqual([0, 'relay', 'direct']);
  expect([await seen(ann, bob), await ann.texts()]).toMatchObject([{ presence, linked: false }, ['by relay']]);
});

test('presence follows what a member chooses, and ends when they go', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  for (const [choice, shown] of [['busy'], ['away'], ['invisible', 'offline'], ['online']]) {
    await bob.ask('setPresence', { presence: choice });
    await world.pass(2 * SECOND);
    expect((await seen(ann, bob)).presence).toBe(shown ?? choice);
  }
  await world.until(async () => (await seen(ann, bob)).linked, 10 * SECOND);
  bob.kill();
  await world.until(async () => (await seen(ann, bob)).presence === 'offline', 4 * MINUTE);
});

test('a link returns soon after either side restarts', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  for (const person of [ann, bob]) {
    await person.restart();
    await world.until(async () => (await connection(person)) === 'direct', 15 * SECOND);
    await world.pass(MINUTE);
  }
});

test('with no relay, a removed member is told over the link, and is passed nothing newer', async () => {
  const world = new World();
  const [ann, bob, cyd] = await world.groupOf('Ann', 'Bob', 'Cyd');
  world.relay.stop();
  await ann.actOn(cyd, 'remove', { withMessages: false });
  await ann.say('after the removal');
  await world.pass(MINUTE);
  expect([await bob.texts(), await cyd.state()]).toEqual([['after the removal'], 'removed']);
  expect(world.peerNetwork.openLinksOf(cyd)).toEqual([]);
  world.relay.start();
  await world.pass(5 * MINUTE);
  expect(await readableBy(cyd, [world.invite.code])).toEqual(new Set());
});

test.each(['open', undefined])(
  'an idle device publishes at most 20 events an hour, however others come and go (zone %s)',
  async (zone) => {
    const world = new World();
    world.zone = zone;
    const [ann, ...others] = await world.groupOf('Ann', 'Bob', 'Cyd', 'Dee');
    await world.pass(MINUTE);
    const since = world.time.now;
    for (let round = 0; round < 45; round++) {
      await others[round % others.length].restart();
      await world.pass(3 * MINUTE);
    }
    const most = mostEventsInAnHour(world, ann, since);
    expect(most).toBeGreaterThan(6);
    expect(most).toBeLessThanOrEqual(20);
  },
);
