import { base64 } from '@scure/base';
import type { PageVersion, PastPage } from '../api/pages.ts';
import type { Params, Result } from '../api/requests.ts';
import type { Person } from '../api/views.ts';
import { peopleOf } from '../chat/people.ts';
import { seatAt } from '../chat/streams.ts';
import { chunks } from '../collections.ts';
import { MAX_DATE } from '../content/kinds.ts';
import { Fault } from '../errors.ts';
import type { Group } from '../group/group.ts';
import type { Replica } from '../group/replica.ts';
import { findSettled } from '../nodes/filing.ts';
import { FIRST_DOC, ROWS_AT_ONCE } from '../nodes/limits.ts';
import { rowsAround, stateOf } from '../nodes/past.ts';
import { readRestorings, updatesOf } from '../nodes/records.ts';
import { readUpdates } from '../nodes/sources.ts';
import type { NodeSandbox } from '../ports.ts';
import { type Row, timeOf } from '../storage/row-index.ts';
import { intoVersions } from './versions.ts';

const distinct = (people: readonly Person[]): Person[] => [
  ...new Map(people.map((person) => [person.address, person])).values(),
];

async function authorsIn(replica: Replica): Promise<(row: Row) => Person> {
  const people = await peopleOf(replica);
  const byLog: Person[] = [];
  return (row) => {
    byLog[row[1]] ??= people(seatAt(replica, row));
    return byLog[row[1]] as Person;
  };
}

/** Oldest first, through every document that the node has had. */
async function allVersions(replica: Replica, node: string): Promise<PageVersion[]> {
  const record = await findSettled(replica, node);
  if (!record) return [];
  const authorOf = await authorsIn(replica);
  const begun = (await readRestorings(replica, record)).map(({ doc }) => doc);
  const earlier = [...new Set([FIRST_DOC, ...begun])].filter((doc) => doc !== record.doc);
  const versions: PageVersion[] = [];
  for (const doc of [...earlier, record.doc]) {
    const rows = await updatesOf(replica, record, doc).after('', Number.POSITIVE_INFINITY);
    for (const saves of intoVersions(
      rows.map((row) => ({ row, author: authorOf(row).address, time: timeOf(row[0]) })),
    )) {
      const { row, time } = saves.at(-1) as (typeof saves)[number];
      const authors = distinct(saves.map((save) => authorOf(save.row)));
      versions.push({ doc, key: row[0], saves: saves.length, time: Math.min(time, MAX_DATE), authors });
    }
  }
  return versions;
}

export async function listVersions(
  replica: Replica,
  { node, limit, by }: Params<'pageHistory'>,
): Promise<Result<'pageHistory'>> {
  const all = (await allVersions(replica, node)).reverse();
  const wanted = all.filter(({ authors }) => by === undefined || authors.some(({ address }) => address === by));
  return {
    versions: wanted.slice(0, limit),
    hasOlder: wanted.length > limit,
    authors: distinct(all.flatMap(({ authors }) => authors)),
  };
}

async function writersOf(group: Group, rows: readonly Row[]): Promise<PastPage['writers']> {
  const writers = new Map<string, { person: Person; clients: Set<number> }>();
  for (const some of chunks(rows, ROWS_AT_ONCE)) {
    await group.read(async (replica) => {
      const authorOf = await authorsIn(replica);
      for (const [index, { client }] of (await readUpdates(replica, some)).entries()) {
        const person = authorOf(some[index] as Row);
        const writer = writers.get(person.address) ?? { person, clients: new Set() };
        writers.set(person.address, writer);
        writer.clients.add(client);
      }
    });
  }
  return [...writers.values()].map(({ person, clients }) => ({ person, clients: [...clients] }));
}

export async function readVersion(
  group: Group,
  sandbox: NodeSandbox,
  { node, ...version }: Params<'pageVersion'>,
): Promise<PastPage> {
  const [rows] = await rowsAround(group, node, version);
  const state = await stateOf(group, sandbox, rows);
  if (!state) throw new Fault('version-damaged');
  return { update: base64.encode(state), writers: await writersOf(group, rows) };
}
