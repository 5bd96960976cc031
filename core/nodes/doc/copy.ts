import * as Y from 'yjs';
import { chunks } from '../../collections.ts';
import { bodyOf, MAPS, mapOf } from './layout.ts';
import { readFacts } from './summary.ts';

/** Only plain, short values are copied, so that nothing a member has planted can stop the copy from being saved. */

const MAX_KEY_LENGTH = 200;
const MAX_VALUE_LENGTH = 3000;
const MAX_KINDS_OF_MARK = 16;
/** Yjs passes them on as arguments, of which an engine takes only so many. */
const PARTS_AT_ONCE = 10_000;

type Run = { insert: unknown; attributes?: Record<string, unknown> };

const isPlain = (value: unknown): boolean =>
  typeof value === 'string' ? value.length <= MAX_VALUE_LENGTH : typeof value === 'boolean' || Number.isFinite(value);

const kept = (entries: Iterable<[string, unknown]>): [string, unknown][] =>
  [...entries].filter(([key, value]) => key.length <= MAX_KEY_LENGTH && isPlain(value));

/** Yjs keeps marks in plain objects, and so finds one named `toString` on every run. */
const isMarkName = (name: string): boolean => name.length <= MAX_KEY_LENGTH && !(name in {});

/** Whole stretches, since Yjs would write a mark again for each run that it covers. */
function stretchesOf(runs: readonly Run[], mark: string): object[] {
  const stretches: { retain: number; value: unknown }[] = [];
  for (const { insert, attributes } of runs) {
    const [last, value] = [stretches.at(-1), attributes?.[mark]];
    if (last && last.value === value) last.retain += (insert as string).length;
    else stretches.push({ retain: (insert as string).length, value });
  }
  return stretches.map(({ retain, value }) =>
    value === undefined || JSON.stringify(value).length > MAX_VALUE_LENGTH
      ? { retain }
      : { retain, attributes: { [mark]: value } },
  );
}

function copyText(text: Y.XmlText): Y.XmlText[] {
  const runs = (text.toDelta() as Run[]).filter(({ insert }) => typeof insert === 'string');
  if (runs.length === 0) return [];
  const copy = new Y.XmlText(runs.map(({ insert }) => insert).join(''));
  const marks = [...new Set(runs.flatMap(({ attributes = {} }) => Object.keys(attributes)))];
  for (const mark of marks.filter(isMarkName).slice(0, MAX_KINDS_OF_MARK)) {
    copy.applyDelta(stretchesOf(runs, mark));
  }
  return [copy];
}

function copyParts(parent: Y.XmlFragment, undone: ReadonlySet<number>): (Y.XmlElement | Y.XmlText)[] {
  return parent.toArray().flatMap((part): (Y.XmlElement | Y.XmlText)[] => {
    if (part instanceof Y.XmlText) return copyText(part);
    if (!(part instanceof Y.XmlElement)) return [];
    const inner = copyParts(part, undone);
    if (inner.length === 0 && undone.has(part._item?.id.client ?? 0)) return [];
    const copy = new Y.XmlElement(part.nodeName.slice(0, MAX_KEY_LENGTH));
    for (const [key, value] of kept(Object.entries(part.getAttributes()))) copy.setAttribute(key, value as string);
    for (const some of chunks(inner, PARTS_AT_ONCE).reverse()) copy.insert(0, some);
    return [copy];
  });
}

/** Writes what `from` says into an empty document, with none of its history, and no empty element of an `undone` client. */
export function copyNode(from: Y.Doc, to: Y.Doc, undone: ReadonlySet<number>): void {
  for (const name of MAPS) for (const [key, value] of kept(mapOf(from, name))) mapOf(to, name).set(key, value);
  bodyOf(to).insert(0, copyParts(bodyOf(from), undone));
  const { type, tasks } = readFacts(to);
  if (!type) mapOf(to, 'meta').set('type', tasks.length > 0 ? 'tasks' : 'page');
}
