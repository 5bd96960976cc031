import * as Y from 'yjs';
import { bodyOf, mapOf } from '../../core/nodes/doc/layout.ts';
import { plainText } from '../../core/nodes/doc/summary.ts';
import { lineOf, openNode, paragraph } from './nodes.ts';

/** What people do to one page, each with its weight. Their screens stay open, and so fall behind. */

const PAGE = 'b0'.repeat(16);
const screens = new WeakMap();

async function screenOf(person) {
  const screen = screens.get(person) ?? (await openNode(person, PAGE));
  screens.set(person, screen);
  return screen;
}

function write(doc, dice) {
  const lines = bodyOf(doc).length;
  const word = `w${dice.between(1, 999)} `;
  if (lines === 0) mapOf(doc, 'meta').set('type', 'page');
  if (lines === 0 || dice.chance(0.2)) return bodyOf(doc).insert(dice.between(0, lines), [paragraph(word)]);
  const line = lineOf(doc, dice.between(0, lines - 1));
  if (line?.length > 2 && dice.chance(0.2)) line.delete(dice.between(0, line.length - 2), 2);
  else line?.insert(dice.between(0, line.length), word);
}

async function edit({ world: { dice } }, person) {
  const screen = await screenOf(person);
  if (dice.chance(0.7)) await screen.refresh();
  screen.doc.transact(() => write(screen.doc, dice));
  await screen.save();
}

/** Two different edits under one client id. */
async function clash({ world: { dice } }, person) {
  const { update, fresh } = await person.does('readNode', { node: PAGE, have: null });
  for (const doc of [new Y.Doc(), new Y.Doc()]) {
    if (update) Y.applyUpdate(doc, Buffer.from(update, 'base64'));
    const before = Y.encodeStateVector(doc);
    doc.clientID = fresh.writer.client;
    write(doc, dice);
    const updates = [Buffer.from(Y.encodeStateAsUpdate(doc, before)).toString('base64')];
    await person.does('saveNode', { node: PAGE, doc: fresh.doc, session: fresh.writer.session, updates });
  }
}

async function repair({ world: { dice } }, person) {
  const { versions, authors } = await person.does('pageHistory', { node: PAGE, limit: 5 });
  if (versions.length === 0) return;
  const { doc, key } = dice.pick(versions);
  const undo = dice.chance(0.5) && { undo: { by: dice.pick(authors).address, earlierToo: dice.chance(0.5) } };
  await (await screenOf(person)).restore({ doc, key, back: 0, ...undo });
}

export const PAGE_DEEDS = [
  [7, edit],
  [1, clash],
  [2, repair],
];

/** The stored bytes, and the text of a screen that has been open all along. */
export async function pageShownTo(person) {
  const screen = await screenOf(person);
  await screen.refresh();
  const { update, damaged } = await person.does('readNode', { node: PAGE, have: null });
  const text = plainText(screen.doc);
  return { text, state: text ? update : null, damaged };
}

/** After a failure, whose edit may or may not have been saved. */
export const closeScreen = (person) => screens.delete(person);
