import { expect, test } from 'vitest';
import { fileMailbox, writePiece } from '../../core/files/pieces.ts';
import { findHeld } from '../../core/files/store.ts';
import { STORED_KIND, signEvent } from '../../core/nostr/event.ts';
import { writeEnvelope } from '../../core/sync/envelope.ts';
import { arrival, download, PICTURE, pieceOf, request, share, stateAt, sumAt } from '../files/sharing.ts';
import { replicaOf } from '../simulation/insider.ts';
import { HOUR, MINUTE, SECOND, World } from '../simulation/world.ts';

async function unlinked(relays = 1) {
  const world = new World(1, relays);
  world.zone = undefined;
  return [world, ...(await world.groupOf('Ann', 'Bob'))];
}

const posted = (person, file) => person.world.until(async () => !(await stateAt(person, file)).posting, 2 * HOUR);

test('files written offline reach the relay later, and arrive with their sender gone: a picture by itself', async () => {
  const [world, ann, bob] = await unlinked();
  bob.kill();
  world.relay.stop();
  const photo = await share(ann, 'photo.jpg', 260_000, { picture: PICTURE });
  const empty = await share(ann, 'empty.txt', 0);
  await world.pass(HOUR);
  await ann.restart();
  expect(await stateAt(ann, photo)).toMatchObject({ posting: true, onlyCopy: true });
  world.relay.start();
  await posted(ann, empty);
  expect(await stateAt(ann, photo)).toMatchObject({ posting: false, onlyCopy: false });
  ann.kill();

  await bob.start();
  await world.pass(MINUTE);
  expect([await sumAt(bob, photo), await stateAt(bob, empty)]).toEqual([photo.sum, { state: 'absent' }]);
  expect(await download(bob, empty)).toBe(empty.sum);
});

test.each([false, true])('a relay with a small limit takes smaller pieces (it hangs up: %s)', async (hangsUp) => {
  const [world, ann, bob] = await unlinked();
  Object.assign(world.relay, { maxContentLength: 16_384, hangsUp });
  const file = await share(ann, 'photo.jpg', 60_000);
  await posted(ann, file);
  ann.kill();
  await world.pass(MINUTE);
  expect(await download(bob, file)).toBe(file.sum);
});

test.each([
  ['would need too many pieces', { maxContentLength: 3000 }],
  ['forgets', { forgetful: true }],
  ['refuses', { refuses: () => 'blocked: no' }],
])('a relay that %s is soon left alone, and the sender is told that only they have the file', async (_, habit) => {
  const [world, ann] = await unlinked();
  Object.assign(world.relay, habit);
  const file = await share(ann, 'photo.jpg', 260_000);
  await posted(ann, file);
  await world.pass(HOUR);
  expect(await stateAt(ann, file)).toMatchObject({ posting: false, onlyCopy: true });
  const { tag } = fileMailbox(await findHeld(await replicaOf(ann), file.id));
  const tries = world.relay.received.filter(({ event }) => event.tags[0][1] === tag).length;
  expect(tries).toBeGreaterThan(0);
  expect(tries).toBeLessThanOrEqual(10);
});

test('an ended worker goes on posting where it was, and one relay that is down holds up no other', async () => {
  const [world, ann, bob] = await unlinked(2);
  world.relays[1].stop();
  const file = await share(ann, 'photo.jpg', 260_000, { picture: PICTURE });
  await world.pass(500);
  expect(await stateAt(ann, file)).toMatchObject({ posting: true });
  await ann.restart();
  await arrival(bob, file);
  expect(await sumAt(bob, file)).toBe(file.sum);
});

test('a relay that has lost a file is given it again within the idle allowance, but not a third time', async () => {
  const [world, ann, bob] = await unlinked();
  const file = await share(ann, 'photo.jpg', 100_000);
  await posted(ann, file);
  bob.kill();
  const isPiece = await pieceOf(ann, file);
  const pieces = () => world.relay.events.filter(isPiece).length;
  async function lose(hours) {
    world.relay.events = world.relay.events.filter((event) => !isPiece(event));
    await world.pass(hours * HOUR);
    return pieces();
  }
  await ann.restart();
  await world.pass(MINUTE);
  const [whole, sent] = [pieces(), world.relay.received.length];
  expect([whole, await lose(2.1)]).toEqual([6, 6]);
  const times = world.relay.received.slice(sent).flatMap(({ event, at }) => (isPiece(event) ? at : []));
  expect(times[5] - times[0]).toBeGreaterThanOrEqual(HOUR);

  ann.kill();
  await bob.start();
  expect(await download(bob, file)).toBe(file.sum);
  bob.kill();
  await ann.start();
  expect([await lose(2.1), await lose(1.1)]).toEqual([6, 0]);
});

test('a mailbox that gives nothing is read ever more rarely, until the user asks again', async () => {
  const [world, ann, bob] = await unlinked();
  const file = await share(ann, 'note.txt', 100);
  await posted(ann, file);
  const isPiece = await pieceOf(ann, file);
  ann.kill();
  const honest = world.relay.events.filter(isPiece);
  const junk = Array.from({ length: 200 }, (_, index) => ({
    ...honest[0],
    id: index.toString(16).padStart(64, '0'),
    created_at: honest[0].created_at - index,
    content: '',
  }));
  world.relay.events = [...world.relay.events.filter((event) => !isPiece(event)), ...junk];
  let readings = 0;
  world.relay.hides = (event) => {
    if (event === junk[100]) readings++;
    return false;
  };
  await request(bob, file);
  await world.pass(2 * HOUR);
  expect(readings).toBe(2);
  world.relay.events.push(...honest);
  expect(await download(bob, file)).toBe(file.sum);
});

test("a member's false pieces in a file's mailbox spoil nothing", async () => {
  const [world, ann, bob] = await unlinked();
  const file = await share(ann, 'note.txt', 100);
  await world.pass(10 * SECOND);
  const mailbox = fileMailbox(await findHeld(await replicaOf(ann), file.id));
  const { bytes } = world.dice;
  const liar = bytes(32);
  const honest = world.relay.events.filter(({ tags }) => tags[0][1] === mailbox.tag);
  world.relay.events = world.relay.events.filter((event) => !honest.includes(event));
  for (const [part, length] of [32, 140].entries()) {
    const payload = writePiece({ part, offset: 0, data: bytes(length) });
    const { secret, build } = writeEnvelope(mailbox, STORED_KIND, payload, liar, bytes);
    world.relay.inject(signEvent(build(Math.floor(world.time.now / 1000)), secret, bytes(32)));
  }
  await request(bob, file);
  await world.pass(MINUTE);
  expect(await stateAt(bob, file)).toMatchObject({ state: 'fetching', share: 0 });
  world.relay.events.push(...honest);
  await arrival(bob, file);
  expect(await sumAt(bob, file)).toBe(file.sum);
});
