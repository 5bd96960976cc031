import { expect, test } from 'vitest';
import { writeContent } from '../../core/content/kinds.ts';
import { creating, deleting, detaching, moving, relating, trashing } from '../../core/nodes/doc/edits.ts';
import { mapOf } from '../../core/nodes/doc/layout.ts';
import { addTask, changeTask } from '../../core/nodes/doc/tasks.ts';
import { allTasks } from '../../core/workspace/agenda.ts';
import { MAX_NODE_FILES } from '../../core/workspace/limits.ts';
import { linkText } from '../../core/workspace/links.ts';
import { download, stateAt, upload } from '../files/sharing.ts';
import { Cheat } from '../simulation/cheat.ts';
import { editNode, makePage } from '../simulation/nodes.ts';
import { WORKSPACE_DEEDS, workspaceShownTo } from '../simulation/workspace-deeds.ts';
import { DAY, MINUTE, SECOND, World } from '../simulation/world.ts';

const [A, B, C, PAGE, LIST] = [...'abcde'].map((digit) => digit.repeat(32));
const TASK = '1'.repeat(16);

async function twoPeople() {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  return { world, ann, bob };
}

async function agreed(world, ann, bob) {
  await world.pass(MINUTE);
  const shown = await workspaceShownTo(ann);
  expect(await workspaceShownTo(bob)).toEqual(shown);
  return Object.fromEntries(shown.nodes.map((node) => [node.id, node]));
}

async function attach(person, node, name) {
  const sum = await upload(person, name, 1000);
  await person.does('attachToNode', { node, upload: name });
  return { ...(await person.does('nodeFiles', { node })).at(-1), sum };
}

test('what two people do apart all stands: crossed moves, a move into a trashed folder, and one task', async () => {
  const { world, ann, bob } = await twoPeople();
  for (const id of [A, B, C]) await editNode(ann, id, creating('folder', id[0]));
  await makePage(ann, PAGE, 'Plan');
  await editNode(ann, LIST, creating('tasks', 'Beds'));
  await editNode(ann, LIST, (doc) => addTask(doc, TASK, 'Dig'));
  await world.pass(5 * SECOND);

  bob.goOffline();
  await editNode(ann, A, moving(B));
  await editNode(bob, B, moving(A));
  await editNode(ann, C, trashing(C));
  await editNode(bob, PAGE, moving(C));
  await editNode(ann, LIST, (doc) => changeTask(doc, TASK, { due: '2027-03-09' }));
  await editNode(bob, LIST, (doc) => changeTask(doc, TASK, { done: true }));
  await editNode(ann, PAGE, relating({ type: A, target: '' }, true));
  await editNode(bob, PAGE, relating({ type: B, target: LIST }, true));
  bob.goOnline();

  const nodes = await agreed(world, ann, bob);
  expect([A, B, PAGE].map((id) => nodes[id].folder)).toEqual(['', A, '']);
  expect(allTasks(Object.values(nodes))).toMatchObject([{ text: 'Dig', due: '2027-03-09', done: true }]);
  expect(nodes[PAGE].relations).toEqual([
    { type: A, target: '' },
    { type: B, target: LIST },
  ]);
  await editNode(bob, C, trashing(''));
  expect((await agreed(world, ann, bob))[PAGE].folder).toBe(C);

  bob.goOffline();
  for (const [, deed] of [...WORKSPACE_DEEDS, ...WORKSPACE_DEEDS])
    for (const one of [ann, bob]) await deed({ world }, one);
  bob.goOnline();
  expect(Object.keys(await agreed(world, ann, bob)).length).toBeGreaterThan(5);
});

test('an attachment reaches others, and its copies go a month after it is removed, unless it is put back', async () => {
  const { world, ann, bob } = await twoPeople();
  await makePage(ann, PAGE, 'Plan');
  await editNode(ann, A, creating('file', 'old.pdf'));
  const files = [
    await attach(ann, PAGE, 'map.pdf'),
    await attach(ann, PAGE, 'kept.pdf'),
    await attach(ann, A, 'old.pdf'),
  ];
  const [map, kept] = files;
  await expect(ann.does('attachToNode', { node: PAGE, upload: 'map.pdf' })).rejects.toMatchObject({
    code: 'upload-gone',
  });
  await world.pass(5 * SECOND);
  expect((await bob.does('nodeFiles', { node: PAGE })).map(({ name }) => name)).toEqual(['map.pdf', 'kept.pdf']);
  for (const file of files) expect(await download(bob, file)).toBe(file.sum);
  await bob.does('freeFiles', { files: [map.id] });
  expect(await stateAt(bob, map)).toEqual({ state: 'absent' });
  expect(await download(bob, map)).toBe(map.sum);

  for (const { id } of [map, kept]) await editNode(ann, PAGE, detaching(id, true));
  for (const edit of [trashing(A), deleting]) await editNode(ann, A, edit);
  await world.pass(5 * SECOND);
  expect(await bob.does('storedFiles')).toContainEqual(
    expect.objectContaining({ id: map.id, node: PAGE, removed: true }),
  );

  async function statesAfter(days) {
    for (const one of [ann, bob]) one.kill();
    await world.pass(days * DAY);
    for (const one of [ann, bob]) await one.start();
    await world.pass(5 * SECOND);
    return Promise.all(files.map(async (file) => (await stateAt(bob, file)).state));
  }
  await statesAfter(2);
  expect(await statesAfter(28)).toEqual(['held', 'held', 'held']);
  await editNode(ann, PAGE, detaching(kept.id, false));
  await world.pass(5 * SECOND);
  expect(await statesAfter(3)).toEqual(['absent', 'held', 'absent']);
  expect(await ann.does('storedFiles')).toMatchObject([{ name: 'kept.pdf', removed: false }]);
});

test("a member's back-dated attachments push out nobody else's", async () => {
  const { world, ann, bob } = await twoPeople();
  await makePage(ann, PAGE, 'Plan');
  await attach(ann, PAGE, 'map.pdf');
  const cheat = await Cheat.of(bob);
  const junk = () => ({ hash: cheat.random(32), key: cheat.random(32), size: 1, name: 'junk', type: '' });
  const empty = { node: PAGE, doc: '', replaces: null, session: new Uint8Array(8), update: Uint8Array.of(0, 0) };
  const backDated = (_, time) => {
    const content = { kind: 'node', ...empty, files: Array.from({ length: 10 }, junk) };
    return cheat.append(writeContent(content, cheat.random), false, { time });
  };
  cheat.publish(cheat.newDevice(), ...Array.from({ length: MAX_NODE_FILES / 10 + 1 }, backDated));
  await world.pass(MINUTE);
  const names = (await ann.does('nodeFiles', { node: PAGE })).map(({ name }) => name);
  expect(names).toEqual([...Array(MAX_NODE_FILES).fill('junk'), 'map.pdf']);
});

test('search finds nodes by all that they say, and messages by the node that they link to', async () => {
  const { world, ann, bob } = await twoPeople();
  await editNode(ann, LIST, creating('tasks', 'Compost rota'));
  await editNode(ann, LIST, (doc) => addTask(doc, TASK, 'Turn the heap'));
  await makePage(ann, PAGE, 'Plan', 'Beans first.', 'The compost goes by the gate.');
  await editNode(ann, PAGE, (doc) => mapOf(doc, 'properties').set('Budget', 12.5));
  await attach(ann, PAGE, 'invoice.pdf');
  await ann.say(`Read ${linkText(PAGE, 'Plan')}`);
  await world.pass(5 * SECOND);
  await bob.restart();

  const found = async (query) =>
    (await bob.does('searchNodes', { query })).map(({ id, excerpt }) => [id, excerpt.join('|')]);
  expect(await found('compost')).toEqual([
    [LIST, ''],
    [PAGE, 'The |compost| goes by the gate.'],
  ]);
  expect(await found('rota heap')).toEqual([[LIST, 'Turn the |heap']]);
  expect(await found('budget')).toEqual([[PAGE, '|Budget|: 12.5']]);
  expect(await found('invoice')).toEqual([[PAGE, '|invoice|.pdf']]);
  expect(await found('beans heap')).toEqual([]);

  const messages = async (query) =>
    (await world.finish(bob.does('search', { query, limit: 5, asker: 'a' }))).hits.length;
  expect([await messages(PAGE), await messages('plan'), await messages('node'), await messages('ddd')]).toEqual([
    1, 1, 0, 0,
  ]);
  await editNode(bob, PAGE, trashing(PAGE));
  expect(await found('compost')).toEqual([[LIST, '']]);
});
