import { expect, test } from 'vitest';
import * as Y from 'yjs';
import { writeContent } from '../../core/content/kinds.ts';
import { relating } from '../../core/nodes/doc/edits.ts';
import { bodyOf, mapOf } from '../../core/nodes/doc/layout.ts';
import { plainText } from '../../core/nodes/doc/summary.ts';
import { clientOf } from '../../core/nodes/sources.ts';
import { Cheat } from '../simulation/cheat.ts';
import { editNode, lineOf, makePage, openNode, paragraph, textOf } from '../simulation/nodes.ts';
import { MINUTE, SECOND } from '../simulation/world.ts';
import { append, forged, listed, nestTooDeeply, OTHER, PAGE, withPage } from './forged-nodes.ts';

const setting = (values) => (doc) => {
  for (const [key, value] of Object.entries(values)) mapOf(doc, 'meta').set(key, value);
};

function bareEntry(cheat, fields, changes) {
  const empty = { node: PAGE, doc: '', replaces: null, session: new Uint8Array(8), update: Uint8Array.of(0, 0) };
  return cheat.append(writeContent({ kind: 'node', ...empty, ...fields }, cheat.random), false, changes);
}

const emptyDoc = (cheat, digit, replaced = '', changes = {}) =>
  bareEntry(cheat, { doc: digit.repeat(16), replaces: replaced.repeat(16) }, changes);

/** An update that builds on nothing, under a session of its own, and so can be dated before the node's first. */
function earliest(cheat, number, change) {
  const doc = new Y.Doc();
  const session = new Uint8Array(8).fill(number);
  doc.clientID = clientOf(cheat.replica.env.identity.address, Buffer.from(session).toString('hex'));
  change(doc);
  return bareEntry(cheat, { session, update: Y.encodeStateAsUpdate(doc) }, { time: number });
}

async function undo(admin, name, earlierToo) {
  const { authors } = await admin.does('pageHistory', { node: PAGE, limit: 1 });
  const by = authors.find((author) => author.name === name).address;
  await (await openNode(admin, PAGE)).restore({ ...(await firstVersion(admin)), undo: { by, earlierToo } });
  await admin.world.pass(MINUTE);
}

async function firstVersion(person) {
  const { versions } = await person.does('pageHistory', { node: PAGE, limit: 10 });
  const { doc, key } = versions.at(-1);
  return { doc, key, back: 0 };
}

const edit = (change) => async (eve, cheat) => [await forged(eve, cheat, change)];

test('a hostile update sets its own node aside, and an admin restores it with the edits around it', async () => {
  const [world, ann, bob, eve] = await withPage('Ann', 'Bob', 'Eve');
  await makePage(ann, OTHER, 'Other', 'Unharmed');
  const screen = await openNode(bob, PAGE);
  const cheat = await Cheat.of(eve);
  cheat.publish(cheat.newDevice(), await forged(eve, cheat, nestTooDeeply));
  await world.pass(SECOND);
  append(1, ': Bob')(screen.doc);
  await bob.say('The chat goes on');
  await world.pass(MINUTE);

  await screen.refresh();
  expect([screen.damaged, await textOf(bob, OTHER), await ann.texts()]).toEqual([
    true,
    'Unharmed',
    ['The chat goes on'],
  ]);
  await expect(screen.restore()).rejects.toMatchObject({ code: 'not-allowed' });
  await (await openNode(ann, PAGE)).restore();
  await world.pass(MINUTE);
  await screen.refresh();
  expect([screen.damaged, plainText(screen.doc)]).toEqual([false, 'Monday\nTuesday: Bob']);
  mapOf(screen.doc, 'meta').set('title', 'Mended');
  await world.pass(MINUTE);
  expect(await listed(ann)).toMatchObject([{ title: 'Mended', damaged: false }, { title: 'Other' }]);
});

test('an update dated beyond reach sets its node aside, and nothing planted stops the restoring', async () => {
  const [world, ann, eve] = await withPage('Ann', 'Eve');
  const cheat = await Cheat.of(eve);
  function plant(doc) {
    append(0, ' in time')(doc);
    lineOf(doc, 0).format(0, 6, { em: {} });
    lineOf(doc, 1).format(0, 2, { toString: true });
    lineOf(doc, 1).format(2, 2, { em: {} });
    bodyOf(doc).get(0).setAttribute('level', 2);
    mapOf(doc, 'properties').set('long', 'x'.repeat(13_000));
    const odd = {};
    mapOf(doc, 'properties').set('odd', odd);
    Object.assign(odd, { constructor: 1 });
  }
  cheat.publish(cheat.newDevice(), await forged(eve, cheat, plant, { time: 2 ** 50 }));
  await world.pass(SECOND);
  const screen = await openNode(ann, PAGE);
  expect([screen.damaged, plainText(screen.doc)]).toEqual([true, 'Monday\nTuesday']);
  await screen.restore();
  append(0, '!')(screen.doc);
  await world.pass(10 * SECOND);
  expect(bodyOf((await openNode(eve, PAGE)).doc).toString()).toBe(
    '<paragraph level="2"><em>Monday</em> in time!</paragraph><paragraph>Tu<em>es</em>day</paragraph>',
  );
});

test.each([
  ['erases its type', 'typeless', edit((doc) => mapOf(doc, 'meta').delete('type'))],
  ['begins an empty document', 'typeless', (_, cheat) => [emptyDoc(cheat, '1')]],
  [
    'begins several that are dated ahead, and replace each other',
    'nodes',
    (_, cheat) =>
      ['1', '23', '32'].map(([digit, old]) => emptyDoc(cheat, digit, old, { time: 2 ** 50 + Number(digit) })),
  ],
  ['gives it another type and name', 'nodes', edit(setting({ type: 'relation', title: 'x' }))],
  ['deletes it', 'nodes', edit(setting({ trashed: PAGE, deleted: true }))],
  [
    'spoils its properties and tags',
    'nodes',
    edit((doc) => {
      mapOf(doc, 'properties').set('Room', 'none');
      mapOf(doc, 'relations').clear();
    }),
  ],
])('when a member %s, an admin finds the node and restores all of it', async (_, list, spoil) => {
  const [world, ann, eve] = await withPage('Ann', 'Eve');
  await editNode(ann, PAGE, (doc) => {
    mapOf(doc, 'properties').set('Room', 'Hall');
    relating({ type: OTHER, target: '' }, true)(doc);
  });
  await world.pass(MINUTE);
  const relations = [{ type: OTHER, target: '' }];
  const sound = { type: 'page', title: 'Rota', trashed: '', properties: { Room: 'Hall' }, relations, damaged: false };
  const cheat = await Cheat.of(eve);
  cheat.publish(cheat.newDevice(), ...(await spoil(eve, cheat)));
  await world.pass(MINUTE);

  const [spoilt] = (await ann.does('nodes'))[list];
  expect(spoilt).toMatchObject({ id: PAGE, changedBy: { name: 'Eve' } });
  expect(spoilt).not.toMatchObject(sound);
  const from = await firstVersion(ann);
  await expect((await openNode(eve, PAGE)).restore(from)).rejects.toMatchObject({ code: 'not-allowed' });
  await (await openNode(ann, PAGE)).restore(from);
  await world.pass(MINUTE);
  for (const person of [ann, eve]) {
    expect(await person.does('nodes')).toMatchObject({ nodes: [sound], typeless: [] });
    expect(await textOf(person, PAGE)).toBe('Monday\nTuesday');
  }
});

test("an admin undoes one member's changes, and keeps what the others wrote in and beside them", async () => {
  const [world, ann, bob, eve] = await withPage('Ann', 'Bob', 'Eve');
  const cheat = await Cheat.of(eve);
  const device = cheat.newDevice();
  const backDated = await forged(eve, cheat, (doc) => bodyOf(doc).delete(1), { time: cheat.now + 1 });
  await world.pass(SECOND);
  await editNode(eve, PAGE, (doc) => {
    bodyOf(doc).insert(2, [paragraph('By Eve'), paragraph('Only Eve')]);
    lineOf(doc, 0).format(0, 3, { strong: {} });
    setting({ title: 'Spoilt' })(doc);
  });
  await world.pass(MINUTE);
  await editNode(bob, PAGE, (doc) => {
    append(1, ': Bob')(doc);
    append(2, ' and Bob')(doc);
    bodyOf(doc).push([paragraph('Below')]);
  });
  cheat.publish(device, backDated);
  await world.pass(MINUTE);
  expect(await textOf(ann, PAGE)).toBe('Monday\nBy Eve and Bob\nOnly Eve\nBelow');

  await undo(ann, 'Eve', false);
  const { doc } = await openNode(bob, PAGE);
  expect([plainText(doc), lineOf(doc, 0).toString()]).toEqual(['Monday\nTuesday: Bob\n and Bob\nBelow', 'Monday']);
  expect(await listed(bob)).toMatchObject([{ title: 'Rota' }]);
});

test('changes that are dated before the first save, and so spoil every version, are undone too', async () => {
  const [world, ann, eve] = await withPage('Ann', 'Eve');
  const cheat = await Cheat.of(eve);
  // Of two values that are set at once, that of the higher client id holds.
  const numbers = Array.from({ length: 40 }, (_, index) => index + 1);
  cheat.publish(
    cheat.newDevice(),
    ...numbers.map((number) => earliest(cheat, number, setting({ type: '', title: 'x' }))),
  );
  await world.pass(MINUTE);
  expect(await ann.does('nodes')).toMatchObject({ nodes: [], typeless: [{ title: 'x' }] });
  await undo(ann, 'Eve', true);
  expect([await listed(eve), await textOf(eve, PAGE)]).toMatchObject([
    [{ type: 'page', title: 'Rota' }],
    'Monday\nTuesday',
  ]);
});

test("when its maker's changes are undone, a node keeps what the others wrote", async () => {
  const [world, ann, eve] = await withPage('Ann', 'Eve');
  await editNode(eve, PAGE, append(1, 'by Eve'));
  await world.pass(MINUTE);
  await undo(ann, 'Ann', true);
  expect([await listed(eve), await textOf(eve, PAGE)]).toMatchObject([[{ type: 'page', title: '' }], 'by Eve']);
});

test('Restore gets past any number of hostile updates by one member, from any number of devices', async () => {
  const [world, ann, eve] = await withPage('Ann', 'Eve');
  const cheat = await Cheat.of(eve);
  for (let number = 1; number <= 8; number++) cheat.publish(cheat.newDevice(), earliest(cheat, number, nestTooDeeply));
  await world.pass(MINUTE);
  const screen = await openNode(ann, PAGE);
  expect(screen.damaged).toBe(true);
  await screen.restore();
  expect([screen.damaged, plainText(screen.doc)]).toEqual([false, 'Monday\nTuesday']);
});

test('a long mark over many runs is copied once', async () => {
  const [, ann] = await withPage('Ann');
  await editNode(ann, PAGE, (doc) => {
    append(0, 'ab'.repeat(200))(doc);
    lineOf(doc, 0).format(0, 400, { link: { href: `https://example.org/${'x'.repeat(1900)}` } });
    for (let at = 0; at < 400; at += 2) lineOf(doc, 0).format(at, 1, { em: {} });
  });
  const screen = await openNode(ann, PAGE);
  const [runs, { length }] = [lineOf(screen.doc, 0).toDelta(), Y.encodeStateAsUpdate(screen.doc)];
  await screen.restore();
  expect(lineOf(screen.doc, 0).toDelta()).toEqual(runs);
  expect(Y.encodeStateAsUpdate(screen.doc).length).toBeLessThan(1.5 * length);
});

test("filler that leaves no room for the others' updates goes when its author's changes are undone", async () => {
  const [world, ann, eve] = await withPage('Ann', 'Eve');
  const { fold } = ann.sandbox;
  // The real limit would take a thousand entries to reach.
  ann.sandbox.fold = (job) => fold(job).then((folded) => (folded?.state.length > 10_100 ? undefined : folded));
  const cheat = await Cheat.of(eve);
  const fill = (doc) => bodyOf(doc).push([new Y.XmlElement('x'.repeat(10_000))]);
  cheat.publish(cheat.newDevice(), earliest(cheat, 1, fill));
  await world.pass(MINUTE);
  expect(await listed(ann)).toMatchObject([{ damaged: true }]);
  await undo(ann, 'Eve', true);
  expect([await listed(ann), await textOf(ann, PAGE)]).toMatchObject([
    [{ title: 'Rota', damaged: false }],
    'Monday\nTuesday',
  ]);
});
