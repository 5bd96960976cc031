import { expect, onTestFinished, test, vi } from 'vitest';
import { MAX_RELAYED_BYTES } from '../../core/files/limits.ts';
import { PIECE_BYTES } from '../../core/peers/file-channel.ts';
import { Peers } from '../../core/peers/peers.ts';
import {
  arrival,
  download,
  falsify,
  fileRows,
  pieceOf,
  request,
  share,
  stateAt,
  sumAt,
  upload,
} from '../files/sharing.ts';
import { HOUR, MINUTE, SECOND, World } from '../simulation/world.ts';
import { THOROUGH } from '../support/thorough.ts';

/** Five chunks, and too large for a relay. */
const LARGE = MAX_RELAYED_BYTES + 1;

async function shared(...names) {
  const world = new World();
  const people = await world.groupOf(...names);
  const file = await share(people[0], 'plan.pdf', LARGE);
  await world.pass(5 * SECOND);
  return [world, file, ...people];
}

const fullPieces = (world) => world.peerNetwork.frameSizes.filter((size) => size > PIECE_BYTES).length;
const hindranceAt = async (person, file) => (await stateAt(person, file)).hindrance;

async function untilBegun(person, file) {
  await request(person, file);
  while ((await stateAt(person, file)).share === 0) await person.world.time.step(Number.POSITIVE_INFINITY);
}

test('a large file waits to be asked for, and a third member serves it once its sender has gone', async () => {
  const [world, file, ann, bob, cyd] = await shared('Ann', 'Bob', 'Cyd');
  expect([await stateAt(bob, file), fullPieces(world)]).toEqual([{ state: 'absent' }, 0]);
  expect(await stateAt(ann, file)).toMatchObject({ onlyCopy: true, posting: false });
  expect(await download(bob, file)).toBe(file.sum);
  await world.pass(SECOND);
  expect(await stateAt(ann, file)).toMatchObject({ onlyCopy: false });
  expect(world.peerNetwork.mostUnderWay).toBeLessThanOrEqual(32);
  expect(Math.max(...world.relay.received.map(({ event }) => event.content.length))).toBeLessThan(12_000);

  ann.kill();
  bob.kill();
  await request(cyd, file);
  await world.pass(5 * MINUTE);
  expect(await hindranceAt(cyd, file)).toBe('nobody');
  const published = world.relay.received.length;
  await world.pass(HOUR);
  expect(world.relay.received.length - published).toBeLessThanOrEqual(6);
  await bob.start();
  await world.pass(10 * SECOND);
  expect(await sumAt(cyd, file)).toBe(file.sum);
});

test.each([
  ['list of hashes', 0, 0],
  ['chunk', 1, 1 / 5],
])('a false %s is not stored, and an honest member makes up for it', async (_, part, share) => {
  const [world, file, ann, bob, cyd] = await shared('Ann', 'Bob', 'Cyd');
  await download(bob, file);
  await falsify(bob, part);
  ann.kill();
  await request(cyd, file);
  await world.pass(5 * MINUTE);
  const state = await stateAt(cyd, file);
  expect(state).toMatchObject({ state: 'fetching', hindrance: 'nobody' });
  expect(state.share).toBeLessThanOrEqual(share);
  expect(fileRows(cyd).filter((name) => name.endsWith(`/${part}`))).toEqual([]);
  await ann.start();
  await arrival(cyd, file);
  expect(await sumAt(cyd, file)).toBe(file.sum);
});

test.each([
  ['a broken link', (bob) => bob.goOffline(), (bob) => bob.goOnline()],
  ['an ended worker', (bob) => bob.kill(), (bob) => bob.start()],
])('a download goes on by itself after %s, and fetches nothing that it had stored', async (_, interrupt, mend) => {
  const [world, file, , bob] = await shared('Ann', 'Bob');
  await untilBegun(bob, file);
  interrupt(bob);
  await world.pass(2 * MINUTE);
  const before = fullPieces(world);
  await mend(bob);
  expect(await stateAt(bob, file)).toMatchObject({ state: 'fetching', share: 1 / 5 });
  await arrival(bob, file);
  // Of the four full chunks one was stored, and each has seven full pieces.
  expect([await sumAt(bob, file), fullPieces(world) - before]).toEqual([file.sum, 3 * 7]);
});

test('a removal ends a transfer that is under way', async () => {
  const [world, file, ann, bob] = await shared('Ann', 'Bob');
  world.relay.stop();
  await untilBegun(bob, file);
  await ann.actOn(bob, 'remove', { withMessages: false });
  const before = fullPieces(world);
  await world.pass(MINUTE);
  expect([fullPieces(world), await hindranceAt(bob, file)]).toEqual([before, 'not-a-member']);
});

test('one device is given the same file only so often in an hour', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  world.relay.stop();
  const file = await share(ann, 'note.txt', 10);
  await world.pass(SECOND);
  for (let time = 0; time < 9; time++) {
    await download(bob, file);
    await bob.does('freeFiles', { files: [file.id] });
  }
  await request(bob, file);
  await world.pass(30 * MINUTE);
  expect(await hindranceAt(bob, file)).toBe('nobody');
  await world.pass(HOUR);
  expect(await sumAt(bob, file)).toBe(file.sum);
});

test('the screen is told why no link brings the file', async () => {
  const world = new World();
  world.zone = undefined;
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  const file = await share(ann, 'plan.pdf', LARGE);
  await world.pass(5 * SECOND);
  await request(bob, file);
  await world.pass(MINUTE);
  expect(await hindranceAt(bob, file)).toBe('unlinked');
  await bob.ask('setDirectLinks', { enabled: false });
  expect(await hindranceAt(bob, file)).toBe('links-off');
  bob.goOffline();
  await world.pass(SECOND);
  expect(await hindranceAt(bob, file)).toBe('offline');
});

test('a full disk holds a download up until there is room', async () => {
  const [world, file, , bob] = await shared('Ann', 'Bob');
  await untilBegun(bob, file);
  bob.store.full = true;
  await world.pass(10 * SECOND);
  expect(await hindranceAt(bob, file)).toBe('no-room');
  bob.store.full = false;
  await arrival(bob, file);
  expect(await sumAt(bob, file)).toBe(file.sum);
});

test('a waiting download goes on as soon as a neighbour has got the file', async () => {
  const world = new World();
  const [ann, bob, cyd] = await world.groupOf('Ann', 'Bob', 'Cyd');
  const file = await share(ann, 'note.txt', 10);
  await world.pass(5 * SECOND);
  const isPiece = await pieceOf(ann, file);
  ann.kill();
  world.relay.hides = (event, reader) => reader === cyd && isPiece(event);
  await request(cyd, file);
  await world.pass(2 * MINUTE);
  expect(await hindranceAt(cyd, file)).toBe('nobody');
  await download(bob, file);
  await world.pass(SECOND);
  expect(await sumAt(cyd, file)).toBe(file.sum);
});

test.runIf(THOROUGH)(
  'a member who is no neighbour gives files over one link, which then ends; lost ones are sought together',
  async () => {
    const world = new World();
    const people = await world.groupOf(...Array.from({ length: 8 }, (_, index) => `Member ${index}`));
    const linksOf = (person) => world.peerNetwork.openLinksOf(person).map(({ other }) => other.person);
    const [sender, ...others] = people;
    const [far, ...more] = others.filter((person) => !linksOf(sender).includes(person));
    expect(more).toEqual([]);
    const names = ['a', 'b', 'c', 'd', 'e'];
    for (const name of names) await upload(sender, name, 10);
    await sender.say('five', { files: names });
    const [one, two, ...lost] = (await sender.message('five')).files;
    await sender.does('freeFiles', { files: lost.map(({ id }) => id) });
    const hidden = [await pieceOf(sender, one), await pieceOf(sender, two)];
    world.relay.hides = (event) => hidden.some((isPiece) => isPiece(event));
    await world.pass(5 * SECOND);

    const made = sender.linksMade;
    await request(far, one);
    // The second seek comes while the link for the first is being made.
    await world.pass(250);
    await request(far, two);
    await world.pass(5 * SECOND);
    for (const file of [one, two]) expect(await stateAt(far, file)).toMatchObject({ state: 'held' });
    expect([sender.linksMade - made, linksOf(far).length]).toEqual([1, 7]);

    for (const file of lost) {
      await request(far, file);
      await world.pass(MINUTE);
    }
    expect(people.map((person) => linksOf(person).length)).toEqual(people.map(() => 6));
    const seek = vi.spyOn(Peers.prototype, 'seek');
    onTestFinished(() => seek.mockRestore());
    await world.until(() => seek.mock.calls.length > 0, HOUR);
    expect(seek.mock.calls[0][0].toSorted()).toEqual(lost.map(({ id }) => id).toSorted());
  },
);
