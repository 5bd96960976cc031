import * as v from 'valibot';
import { countField, type Id, idBytes, idField, listField } from '../codec.ts';
import { compareText } from '../collections.ts';
import type { Replica } from '../group/replica.ts';
import { MAX_SEQ } from '../log/entry.ts';
import type { LogInfo } from '../log/log-store.ts';
import { holesIn, intersect, type Range, type Ranges, sizeOf, subtract, union } from '../ranges.ts';
import { type Node, precedes } from '../roster/graph.ts';
import { offered, type Stock, stockOf } from './stock.ts';

const MAX_LOGS = 200;
const MAX_RANGES = 32;
const MAX_HAVE_BYTES = 16_000;
const MAX_WANTED = 32;
const MAX_WANTED_ANCESTORS = 1000;
/** How far below a known fork the two sides are asked to compare again. */
const FORK_STEP = 64;

const seqField = v.pipe(countField, v.maxValue(MAX_SEQ * 2));
const rangesField = listField(v.strictTuple([seqField, seqField]), MAX_RANGES);

/** What a replica holds of the logs whose ids lie from `from` to `to`. A log that is not listed is not held. */
export const haveSchema = v.object({
  from: idField,
  to: idField,
  /** Device, sequence numbers held, those held twice, and the highest entry. */
  logs: listField(v.strictTuple([idField, rangesField, rangesField, seqField, idField]), MAX_LOGS),
  /** Roster entries that others name, and that have not come. */
  wanted: listField(idField, MAX_WANTED),
});

export type HaveInput = v.InferInput<typeof haveSchema>;
export type Have = v.InferOutput<typeof haveSchema>;

const LOWEST = '0'.repeat(64) as Id;
const HIGHEST = 'f'.repeat(64) as Id;

/** The entries of a log that are known to exist, and count, but are not here. */
export function gapsIn(replica: Replica, log: LogInfo): Ranges {
  const standing = replica.standingOf(log.device);
  if (standing.kind !== 'cut') return standing.kind === 'open' ? union(holesIn(log.held), log.erased) : [];
  const top = Math.max(...standing.points.map(({ seq }) => seq));
  return union(subtract([[0, top]], offered(replica, log)), intersect(log.erased, log.linked));
}

export const countMissing = (replica: Replica): number =>
  replica.logs.all.reduce((sum, log) => sum + sizeOf(gapsIn(replica, log)), 0);

export function missingHeads({ waiting, graph }: Replica): Id[] {
  const heads = waiting.entries.flatMap((entry) => [entry.device, ...entry.heads]);
  return [...new Set(heads)].filter((id) => !graph.get(id) && !waiting.has(id)).slice(-MAX_WANTED);
}

/** Two branches that part below the lowest known fork show as entries there whose previous ones differ. */
async function unexplored(replica: Replica, log: LogInfo): Promise<Ranges> {
  const below: Range[] = [];
  for (const [seq] of log.forks.slice(0, MAX_RANGES)) {
    const previous = new Set((await replica.logs.at(log.device, seq)).map((entry) => entry.previous));
    if (previous.size > 1) below.push([Math.max(1, seq - FORK_STEP), seq - 1]);
  }
  return union(below);
}

/** The longest ranges, if not all fit: what is left out is sent again each time, for as long as the gaps last. */
function plain(ranges: Ranges): [number, number][] {
  const longest = ranges.toSorted((a, b) => sizeOf([b]) - sizeOf([a])).slice(0, MAX_RANGES);
  return union(longest).map(([first, last]) => [first, last]);
}

const asksForSomething = ({ wanted, logs }: HaveInput): boolean =>
  wanted.length > 0 || logs.some(([, held]) => sizeOf(held) <= MAX_SEQ);

/**
 * Describes the replica in as many parts as it takes. With `gapsOnly` it claims everything but its known
 * gaps, so that a request which is read late brings back nothing else.
 */
export async function describe(replica: Replica, gapsOnly: boolean): Promise<HaveInput[]> {
  const wanted = missingHeads(replica).map(idBytes);
  const parts: HaveInput[] = [{ from: idBytes(LOWEST), to: idBytes(HIGHEST), logs: [], wanted }];
  let size = 0;
  for (const log of replica.logs.all.toSorted((a, b) => compareText(a.device, b.device))) {
    const open = replica.standingOf(log.device).kind === 'open';
    const held = subtract(offered(replica, log), open ? await unexplored(replica, log) : []);
    const claimed = plain(gapsOnly ? subtract([[0, MAX_SEQ]], gapsIn(replica, log)) : held);
    const forks = plain(log.forks);
    const device = idBytes(log.device);
    let part = parts.at(-1) as HaveInput;
    const last = part.logs.at(-1);
    size += 80 + 11 * (claimed.length + forks.length);
    if (last && (size > MAX_HAVE_BYTES || part.logs.length === MAX_LOGS)) {
      part.to = last[0];
      // The parts overlap in one log, so that no id falls between two of them.
      part = { from: last[0], to: idBytes(HIGHEST), logs: [last], wanted: [] };
      parts.push(part);
      size = 2000;
    }
    part.logs.push([device, claimed, forks, log.tip?.seq ?? 0, idBytes(log.tip?.id ?? log.device)]);
  }
  return gapsOnly ? parts.filter(asksForSomething) : parts;
}

export interface Lack {
  logs: Stock;
  /** Roster entries that the other side asked for by id. They may be void, and so in nobody's offer. */
  nodes: Node[];
}

/** What this replica can give to the one that `have` describes. */
export async function findLack(replica: Replica, have: Have): Promise<Lack> {
  const theirs = new Map(have.logs.map(([device, ...rest]) => [device, rest]));
  const logs: [Id, Ranges][] = [];
  for (const log of replica.logs.all) {
    if (log.device < have.from || log.device > have.to) continue;
    const [held = [], forks = [], tipSeq, tipId] = theirs.get(log.device) ?? [];
    const mine = offered(replica, log);
    const doubtful: Range[] = [];
    if (tipSeq !== undefined && tipId && replica.standingOf(log.device).kind === 'open') {
      doubtful.push(...subtract(log.forks, union(forks)));
      if (!(await replica.logs.find(log.device, { seq: tipSeq, id: tipId }))) doubtful.push([tipSeq, tipSeq]);
    }
    logs.push([log.device, union(subtract(mine, union(held)), intersect(mine, union(doubtful)))]);
  }
  const asked = have.wanted.flatMap((id) => replica.graph.get(id) ?? []);
  const isVoidAncestor = (node: Node): boolean =>
    !replica.roster?.standing.has(node) && asked.some((wanted) => precedes(node, wanted));
  const ancestors = asked.length > 0 ? replica.graph.nodes.filter(isVoidAncestor).slice(-MAX_WANTED_ANCESTORS) : [];
  return { logs: stockOf(logs), nodes: [...new Set([...ancestors, ...asked])] };
}
