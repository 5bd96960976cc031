import { expect, test } from 'vitest';
import { Fault } from '../../core/errors.ts';
import { bodyOf, mapOf } from '../../core/nodes/doc/layout.ts';
import { OpenNodes } from '../../core/nodes/doc/open-nodes.ts';
import { plainText } from '../../core/nodes/doc/summary.ts';
import { findRecord } from '../../core/nodes/records.ts';
import { Cheat } from '../simulation/cheat.ts';
import { replicaOf } from '../simulation/insider.ts';
import { editNode, lineOf, linkOf, openNode, paragraph, textOf } from '../simulation/nodes.ts';
import { MINUTE, SECOND, World } from '../simulation/world.ts';
import { append, forged, listed, PAGE, withPage } from './forged-nodes.ts';

test('edits made apart merge, in screens that stay open', async () => {
  const [world, ann, bob] = await withPage('Ann', 'Bob');
  const screens = [await openNode(ann, PAGE), await openNode(bob, PAGE)];
  const docs = screens.map(({ doc }) => doc);
  bob.goOffline();
  append(0, ': Ann')(docs[0]);
  append(1, ': Bob')(docs[1]);
  await world.pass(MINUTE);
  bob.goOnline();
  await world.pass(MINUTE);
  for (const screen of screens) await screen.refresh();
  expect(docs.map(plainText)).toEqual(Array(2).fill('Monday: Ann\nTuesday: Bob'));
});

test('the list tells who changed a node, and that is new until it is opened', async () => {
  const [, ann, bob] = await withPage('Ann', 'Bob');
  expect(await listed(ann)).toMatchObject([{ id: PAGE, type: 'page', title: 'Rota', isNew: false }]);
  expect(await listed(bob)).toMatchObject([{ title: 'Rota', changedBy: { name: 'Ann' }, isNew: true }]);
  const { time } = (await replicaOf(bob)).state;
  await openNode(bob, PAGE);
  await bob.restart();
  expect(await listed(bob)).toMatchObject([{ isNew: false }]);
  expect((await replicaOf(bob)).state.time, 'opening wrote an entry').toBe(time);
});

test('twenty seconds of typing cost a relay about four events', async () => {
  const [world, ann, bob] = await withPage('Ann', 'Bob');
  const screen = await openNode(ann, PAGE);
  const before = world.relay.events.length;
  for (let key = 0; key < 100; key++) {
    append(0, '.')(screen.doc);
    await world.pass(200);
  }
  await world.pass(10 * SECOND);
  expect(world.relay.events.length - before).toBeLessThanOrEqual(6);
  expect(await textOf(bob, PAGE)).toBe(`Monday${'.'.repeat(100)}\nTuesday`);
});

test('an edit longer than an entry arrives whole', async () => {
  const [world, ann, bob] = await withPage('Ann', 'Bob');
  const long = 'x🌱é'.repeat(20_000);
  await editNode(ann, PAGE, append(1, long));
  await world.pass(MINUTE);
  expect(await textOf(bob, PAGE)).toBe(`Monday\nTuesday${long}`);
});

test('an edit from before the checkpoints gives the state that a newcomer works out', async () => {
  const [world, ann, bob] = await withPage('Ann', 'Bob');
  bob.goOffline();
  await editNode(bob, PAGE, append(1, ' early'));
  await world.pass(SECOND);
  const screen = await openNode(ann, PAGE);
  for (let edit = 0; edit < 140; edit++) {
    append(0, '.')(screen.doc);
    await screen.save();
  }
  await world.pass(MINUTE);
  expect((await findRecord(await replicaOf(ann), PAGE)).checkpoints.map(({ count }) => count)).toEqual([64, 128]);
  bob.goOnline();
  const cyd = await world.addPerson('Cyd');
  await world.join(cyd, world.invite.code);
  await world.pass(MINUTE);
  const states = [];
  for (const person of [ann, bob, cyd]) states.push((await person.does('readNode', { node: PAGE, have: null })).update);
  expect(new Set(states).size).toBe(1);
  expect(await textOf(cyd, PAGE)).toBe(`Monday${'.'.repeat(140)}\nTuesday early`);
});

test('edits that a removal cuts go everywhere, and only what was typed into them goes too', async () => {
  const [world, ann, bob, eve] = await withPage('Ann', 'Bob', 'Eve');
  ann.goOffline();
  await editNode(eve, PAGE, (doc) => bodyOf(doc).insert(2, [paragraph('By Eve')]));
  await world.pass(MINUTE);
  const screen = await openNode(bob, PAGE);
  for (const edit of [append(2, ' and Bob'), append(0, ': Bob')]) {
    edit(screen.doc);
    await screen.save();
  }
  expect(plainText(screen.doc)).toBe('Monday: Bob\nTuesday\nBy Eve and Bob');
  await ann.actOn(eve, 'remove', { withMessages: false });
  ann.goOnline();
  await world.pass(5 * MINUTE);

  await screen.refresh();
  expect([plainText(screen.doc), await textOf(ann, PAGE)]).toEqual(Array(2).fill('Monday: Bob\nTuesday'));
  append(1, '!')(screen.doc);
  await world.pass(MINUTE);
  expect(await textOf(ann, PAGE)).toBe('Monday: Bob\nTuesday!');
});

test('of two updates that claim one client id, the earlier holds, whichever came first', async () => {
  const [world, ann, eve] = await withPage('Ann', 'Eve');
  const cheat = await Cheat.of(eve);
  const device = cheat.newDevice();
  const early = await forged(eve, cheat, append(0, ' early'), { time: cheat.now + 1 });
  const second = cheat.newDevice();
  const late = await forged(eve, cheat, append(1, ' late'), { time: cheat.now + 2 });
  const screen = await openNode(ann, PAGE);
  cheat.publish(device, second, late);
  await world.pass(SECOND);
  await screen.refresh();
  expect(plainText(screen.doc)).toBe('Monday\nTuesday late');
  cheat.publish(early);
  await world.pass(MINUTE);
  await screen.refresh();
  expect([plainText(screen.doc), await textOf(eve, PAGE)]).toEqual(Array(2).fill('Monday early\nTuesday'));
});

test("an update under another's client id, or that is no update, changes nothing", async () => {
  const [world, ann, eve] = await withPage('Ann', 'Eve');
  const screen = await openNode(ann, PAGE);
  const cheat = await Cheat.of(eve);
  const entries = [
    cheat.newDevice(),
    await forged(eve, cheat, append(0, ' as Ann'), { client: screen.doc.clientID }),
    await forged(eve, cheat, () => Uint8Array.of(200, 1, 255)),
    await forged(eve, cheat, append(1, ' as Eve')),
  ];
  cheat.publish(...entries);
  await world.pass(SECOND);
  append(0, ' truly')(screen.doc);
  await world.pass(MINUTE);
  for (const person of [ann, eve]) expect(await textOf(person, PAGE)).toBe('Monday truly\nTuesday as Eve');
});

test('a node that ran out of time on a busy computer opens when it is tried again', async () => {
  const [world, ann, bob] = await withPage('Ann', 'Bob');
  const { fold } = bob.sandbox;
  bob.sandbox.fold = async () => undefined;
  await editNode(ann, PAGE, append(0, '!'));
  await world.pass(MINUTE);
  expect(await listed(bob)).toMatchObject([{ damaged: true }]);
  bob.sandbox.fold = fold;
  await bob.does('retryNode', { node: PAGE });
  expect([(await listed(bob))[0].damaged, await textOf(bob, PAGE)]).toEqual([false, 'Monday!\nTuesday']);
});

test('what two people made bold at once, one makes plain, and the screen stays as the stored state is', async () => {
  const [world, ann, bob] = await withPage('Ann', 'Bob');
  const screens = [await openNode(ann, PAGE), await openNode(bob, PAGE)];
  for (const { doc } of screens) lineOf(doc, 0).format(0, 3, { strong: {} });
  await world.pass(10 * SECOND);
  await screens[0].refresh();
  lineOf(screens[0].doc, 0).format(0, 3, { strong: null });
  await world.pass(10 * SECOND);
  await screens[1].refresh();
  const docs = [...screens, await openNode(ann, PAGE)].map(({ doc }) => doc);
  expect(docs.map((doc) => lineOf(doc, 0).toString())).toEqual(Array(3).fill('Monday'));
});

test('a document that gives way to another keeps the words that were not yet saved', async () => {
  const [world, ann, eve] = await withPage('Ann', 'Eve');
  const screen = await openNode(ann, PAGE);
  const { doc } = screen;
  const cheat = await Cheat.of(eve);
  cheat.publish(cheat.newDevice(), await forged(eve, cheat, () => Uint8Array.of(200, 1, 255)));
  await world.pass(SECOND);
  append(0, ' at')(doc);
  await screen.save();
  append(0, ' six')(doc);
  await screen.refresh();
  expect([screen.doc === doc, plainText(screen.doc)]).toEqual([false, 'Monday at six\nTuesday']);
});

test('edits that could not be saved outlast their screen, and are saved when that works again', async () => {
  const [world, ann] = await withPage('Ann');
  const link = linkOf(ann);
  let full = true;
  const ask = (name, params) =>
    full && name === 'saveNode' ? Promise.reject(new Fault('storage-full')) : link.ask(name, params);
  const nodes = new OpenNodes({ ...link, ask });
  const screen = await nodes.open(world.group, PAGE);
  append(0, '!')(screen.doc);
  nodes.leave(screen);
  await world.pass(20 * SECOND);
  const again = await nodes.open(world.group, PAGE);
  expect([plainText(again.doc), again.problem.code]).toEqual(['Monday!\nTuesday', 'storage-full']);
  nodes.leave(again);
  full = false;
  await world.pass(10 * SECOND);
  expect(await textOf(ann, PAGE)).toBe('Monday!\nTuesday');
});

test("one group's slow nodes keep no other group's waiting", async () => {
  const [world, ann] = await withPage('Ann');
  const { group: second } = await ann.ask('createGroup', { name: 'Band', token: 'band' });
  const titles = [];
  const { fold } = ann.sandbox;
  ann.sandbox.fold = async (job) => {
    const folded = await fold(job);
    titles.push(folded.shown.summary.title);
    return folded;
  };
  for (const [index, group] of [world.group, world.group, world.group, second].entries()) {
    const screen = await new OpenNodes(linkOf(ann)).open(group, String(index).repeat(32));
    mapOf(screen.doc, 'meta').set('title', group === second ? 'other' : 'slow');
    await screen.save();
  }
  await world.pass(SECOND);
  expect(titles).toHaveLength(4);
  expect(titles.slice(0, 2)).toContain('other');
});

test('only an admin chooses the views and the skin', async () => {
  const world = new World();
  const [ann, eve] = await world.groupOf('Ann', 'Eve');
  const look = { views: ['chat', 'polls'], theme: 'paper', accent: 'plum' };
  await ann.does('setLook', look);
  await world.pass(MINUTE);
  await expect(eve.does('setLook', look)).rejects.toMatchObject({ code: 'not-allowed' });
  const cheat = await Cheat.of(eve);
  const entries = [cheat.newDevice(), cheat.act({ kind: 'look', views: [], theme: 'slate', accent: 'rust' })];
  cheat.publish(...entries);
  await world.pass(MINUTE);
  const { graph, roster } = await replicaOf(ann);
  expect(roster.rankOf(graph.get(entries[1].id))).toBe(0);
  for (const person of [ann, eve]) expect((await person.view()).look).toEqual(look);
});
