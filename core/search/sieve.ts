import type { MessageRef } from '../chat/streams.ts';
import { readContent } from '../content/kinds.ts';
import { type Entry, prefaceOf } from '../log/entry.ts';
import { type LogInfo, type LogStore, SEGMENT_SEQS } from '../log/log-store.ts';
import { MAIN_CHANNEL } from '../log/preface.ts';
import { type Ranges, subtract, union } from '../ranges.ts';
import { rowKey } from '../storage/row-index.ts';
import { featuresOf, makeFilter } from './filter.ts';
import type { SegmentRef, Sieve } from './sieve-store.ts';
import { wordsOf } from './words.ts';

/** To be raised with any change to folding, to the filter, or to what `wordingOf` takes. */
const VERSION = 1;

/** So that one task holds up its group for a few dozen milliseconds at most. */
export const SEGMENTS_AT_ONCE = 16;

/** Stands for a segment of which nothing is known. */
const OPEN_SIEVE: Sieve = { version: VERSION, oldest: '', newest: '~', filter: Uint8Array.of(0xff) };

export const usable = (sieve: Sieve | undefined): Sieve => (sieve?.version === VERSION ? sieve : OPEN_SIEVE);

/** Texts that an entry would give a message. Whether it does is for the conversation to say. */
export interface Wording extends MessageRef {
  texts: string[];
}

export function wordingOf(entry: Entry): Wording | undefined {
  const content = readContent(entry);
  if (content?.kind !== 'message' && content?.kind !== 'edit') return undefined;
  const preface = prefaceOf(entry);
  const names = content.kind === 'message' ? (content.files ?? []).map(({ name }) => name) : [];
  return {
    channel: preface?.channel ?? MAIN_CHANNEL,
    key: preface?.about ?? rowKey(entry),
    texts: [content.text, ...names],
  };
}

function sieveOf(entries: readonly Entry[]): Sieve {
  const wordings = entries.flatMap((entry) => wordingOf(entry) ?? []);
  const keys = wordings.map(({ key }) => key).sort();
  const filter = makeFilter(featuresOf(wordsOf(wordings.flatMap(({ texts }) => texts).join('\n'))));
  return { version: VERSION, oldest: keys[0] ?? '', newest: keys.at(-1) ?? '', filter };
}

const segmentOf = (seq: number): number => Math.floor(seq / SEGMENT_SEQS);

const segmentsIn = ({ held }: LogInfo): Ranges =>
  union(held.map(([first, last]) => [segmentOf(first), segmentOf(last)]));

const refsTo = ({ number }: LogInfo, segments: Ranges): SegmentRef[] =>
  segments.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, n) => [number, first + n] as const));

export const allSegments = (logs: LogStore): SegmentRef[] => logs.all.flatMap((log) => refsTo(log, segmentsIn(log)));

/** The next segments that lack a sieve. A log's unfilled end would lose it at the next message, and counts only if asked. */
export function dueSegments(logs: LogStore, withEnds: boolean): SegmentRef[] {
  const due: SegmentRef[] = [];
  for (const log of logs.all) {
    const end = withEnds ? Number.POSITIVE_INFINITY : segmentOf((log.tip?.seq ?? 0) + 1);
    const lacking = end > 0 ? refsTo(log, subtract(segmentsIn(log), log.sifted ?? [])) : [];
    due.push(...lacking.filter(([, segment]) => segment < end).slice(0, SEGMENTS_AT_ONCE));
    if (due.length >= SEGMENTS_AT_ONCE) break;
  }
  return due.slice(0, SEGMENTS_AT_ONCE);
}

export async function sift(logs: LogStore, refs: readonly SegmentRef[]): Promise<void> {
  for (const [index, entries] of (await logs.segments(refs)).entries()) {
    await logs.setSieve(refs[index] as SegmentRef, entries ? sieveOf(entries) : OPEN_SIEVE);
  }
}
