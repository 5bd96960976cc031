import { expect, test } from 'vitest';
import { writeContent } from '../../core/content/kinds.ts';
import { backUp, restore } from '../backup/backups.ts';
import { frameOf, pictureOf, webpOf } from '../people/pictures.ts';
import { Cheat } from '../simulation/cheat.ts';
import { replicaOf, spread } from '../simulation/insider.ts';
import { DAY, MINUTE, World } from '../simulation/world.ts';
import { link, recover } from './devices.ts';
import { setUp as setUpTheft } from './theft.ts';

const picture = pictureOf(160);

async function setUp() {
  const world = new World();
  world.zone = undefined;
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  return { world, ann, bob };
}

/** How `viewer` sees `person` in the world's group. */
async function seen(viewer, person) {
  const { address } = (await person.ask('app')).me;
  const { name } = (await viewer.view()).members.find((member) => member.address === address);
  return { name, ...(await viewer.does('card', { address })) };
}

const ownOf = async (person) => ({ name: (await person.ask('app')).me.name, ...(await person.ask('ownCard')) });
const renamings = async (viewer) =>
  (await viewer.messages()).flatMap(({ event }) => (event?.kind === 'renamed' ? `${event.from} > ${event.to}` : []));
const written = async (person) => (await replicaOf(person)).state.last.seq;

async function forge(person, content) {
  const cheat = await Cheat.of(person);
  person.kill();
  spread(person.world, cheat.replica, [cheat.append(writeContent(content, cheat.random), false, {})]);
  await person.world.pass(MINUTE);
}

test('a profile changed offline reaches each group, and one joined later, and is written only once', async () => {
  const { world, ann, bob } = await setUp();
  bob.goOffline();
  await bob.ask('setName', { name: 'Robert' });
  await bob.ask('setAbout', { about: 'Grows leeks' });
  await bob.ask('setPicture', { picture });
  await world.pass(MINUTE);
  const profile = { name: 'Robert', about: 'Grows leeks', picture };
  expect(await seen(bob, bob)).toEqual(profile);
  bob.goOnline();
  await world.pass(MINUTE);
  expect([await seen(ann, bob), await renamings(ann)]).toEqual([profile, ['Bob > Robert']]);

  const before = await written(bob);
  await bob.ask('setName', { name: 'Robert' });
  await bob.ask('setAbout', { about: 'Grows leeks' });
  await bob.restart();
  await ann.say('hello');
  await world.pass(2 * MINUTE);
  expect(await written(bob)).toBe(before);

  await world.found(ann, 'Choir');
  await world.join(bob, (await ann.invite()).code);
  await world.pass(MINUTE);
  expect([await seen(ann, bob), await renamings(ann)]).toEqual([profile, []]);
  await bob.ask('setPicture', { picture: null });
  await world.pass(MINUTE);
  expect(await seen(ann, bob)).toEqual({ ...profile, picture: null });
});

test('wherever the worker ends, the group gets the name that was stored', async () => {
  const { world, ann, bob } = await setUp();
  for (const write of [1, 2, 2, 3]) {
    bob.crashIn = write;
    await bob.ask('setName', { name: `Bob ${world.time.now}` });
    await world.until(() => !bob.running);
    await bob.start();
    await world.pass(MINUTE);
    expect(await seen(ann, bob)).toEqual(await ownOf(bob));
  }
  expect((await renamings(ann)).length).toBeGreaterThanOrEqual(3);
});

test('two devices, one with a wrong clock, agree on the last change, and only one of them writes it', async () => {
  const { world, ann, bob } = await setUp();
  await bob.ask('setPicture', { picture });
  const desk = await link(bob, await world.addPerson('Typed before linking', { skew: -DAY }));
  await bob.ask('setName', { name: 'Robert' });
  await world.pass(2 * MINUTE);
  expect([await ownOf(desk), await written(desk)]).toEqual([{ name: 'Robert', about: '', picture }, 0]);

  const before = await written(bob);
  bob.kill();
  await desk.ask('setName', { name: 'Bert' });
  await world.pass(MINUTE);
  await bob.start();
  await world.pass(5 * MINUTE);
  expect([await written(bob), await written(desk), (await ownOf(bob)).name]).toEqual([before, 1, 'Bert']);
  expect(await renamings(ann)).toEqual(['Bob > Robert', 'Robert > Bert']);

  for (const device of [bob, desk]) {
    device.goOffline();
    await device.ask('setName', { name: 'Bobby' });
    await device.ask('setAbout', { about: `From ${device.name}` });
    await world.pass(MINUTE);
  }
  for (const device of [bob, desk]) device.goOnline();
  await world.pass(3 * MINUTE);
  const settled = [await written(bob), await written(desk)];
  await world.pass(5 * MINUTE);
  expect([await written(bob), await written(desk)]).toEqual(settled);
  const profile = { name: 'Bobby', about: 'From Bob', picture };
  expect([await seen(ann, bob), await ownOf(bob), await ownOf(desk)]).toEqual([profile, profile, profile]);
  expect((await renamings(ann)).slice(2)).toEqual(['Bert > Bobby']);
});

test('an old backup takes up the present profile from a group, and writes nothing', async () => {
  const { world, ann, bob } = await setUp();
  await bob.ask('setAbout', { about: 'Old words' });
  await world.pass(MINUTE);
  const backup = await backUp(bob);
  await bob.ask('setName', { name: 'Robert' });
  await bob.ask('setPicture', { picture });
  await world.pass(MINUTE);
  bob.kill();
  const desk = await world.addBrowser('Desk', { online: false });
  await restore(desk, backup);
  await world.pass(2 * MINUTE);
  desk.goOnline();
  await world.pass(3 * MINUTE);
  const profile = { name: 'Robert', about: 'Old words', picture };
  expect([await ownOf(desk), await seen(ann, desk), await written(desk)]).toEqual([profile, profile, 0]);
});

test('a recovery brings back the profile from before a theft, and no date lets the thief’s outlast a change', async () => {
  const { world, bob, thief, phrase, fresh } = await setUpTheft();
  await thief.ask('setPicture', { picture });
  await world.pass(MINUTE);
  const undoAfter = Math.floor(world.time.now);
  await world.pass(MINUTE);
  await thief.ask('setName', { name: 'Thief' });
  await thief.ask('setPicture', { picture: pictureOf(64) });
  await world.pass(MINUTE);
  await forge(thief, { kind: 'card', about: 'Send money', picture: null, since: Number.MAX_SAFE_INTEGER });
  expect(await thief.start().then(() => seen(bob, thief))).toMatchObject({ name: 'Thief', about: 'Send money' });
  thief.kill();

  await recover(fresh, phrase, { undoAfter });
  const profile = { name: 'Ann', about: '', picture };
  expect([await ownOf(fresh), await seen(bob, fresh)]).toEqual([profile, profile]);

  await forge(fresh, { kind: 'card', about: 'For ever', picture: null, since: Number.MAX_SAFE_INTEGER });
  const third = await recover(await world.addBrowser('Third'), phrase);
  expect((await ownOf(third)).about).toBe('For ever');
  await third.ask('setAbout', { about: 'Mine again' });
  await world.pass(2 * MINUTE);
  expect([(await ownOf(third)).about, (await seen(bob, third)).about]).toEqual(['Mine again', 'Mine again']);
});

test('a picture that is huge once decoded is neither taken from the user nor given to a screen', async () => {
  const { ann, bob } = await setUp();
  const huge = webpOf(frameOf(16383));
  await expect(bob.ask('setPicture', { picture: huge.toString('base64') })).rejects.toMatchObject({
    code: 'picture-unreadable',
  });
  const { address } = (await bob.ask('app')).me;
  await forge(bob, { kind: 'card', about: 'Look', picture: new Uint8Array(huge), since: 1 });
  expect(await ann.does('card', { address })).toEqual({ about: 'Look', picture: null });
});
