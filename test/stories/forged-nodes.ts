import { hexToBytes } from '@noble/hashes/utils.js';
import * as Y from 'yjs';
import { writeContent } from '../../core/content/kinds.ts';
import { bodyOf } from '../../core/nodes/doc/layout.ts';
import { MAX_NODE_DEPTH } from '../../core/nodes/limits.ts';
import { clientOf } from '../../core/nodes/sources.ts';
import { lineOf, makePage, openNode } from '../simulation/nodes.ts';
import { MINUTE, World } from '../simulation/world.ts';

export const PAGE = 'a'.repeat(32);
export const OTHER = 'b'.repeat(32);
const SESSION = '0'.repeat(16);

export async function withPage(...names) {
  const world = new World();
  const people = await world.groupOf(...names);
  await makePage(people[0], PAGE, 'Rota', 'Monday', 'Tuesday');
  await world.pass(MINUTE);
  return [world, ...people];
}

export const append = (line, text) => (doc) => lineOf(doc, line).insert(lineOf(doc, line).length, text);
export const listed = async (person) => (await person.does('nodes')).nodes;

/** An entry with what `edit` does to the page as the cheat has it, under any client id. */
export async function forged(person, cheat, edit, { client, ...changes } = {}) {
  const doc = new Y.Doc();
  Y.applyUpdate(doc, Y.encodeStateAsUpdate((await openNode(person, PAGE)).doc));
  const before = Y.encodeStateVector(doc);
  doc.clientID = client ?? clientOf(cheat.replica.env.identity.address, SESSION);
  const update = edit(doc) ?? Y.encodeStateAsUpdate(doc, before);
  const content = { kind: 'node', node: PAGE, doc: '', replaces: null, session: hexToBytes(SESSION), update };
  return cheat.append(writeContent(content, cheat.random), false, changes);
}

export function nestTooDeeply(doc) {
  let parent = bodyOf(doc);
  for (let depth = 0; depth <= MAX_NODE_DEPTH; depth++) {
    parent.insert(0, [new Y.XmlElement('blockquote')]);
    parent = parent.get(0);
  }
}
