import type { Person } from '../api/views.ts';
import type { Id } from '../codec.ts';
import type { ContentOf } from '../content/kinds.ts';
import { type Filing, readContents } from '../group/reading.ts';
import type { Replica } from '../group/replica.ts';
import { writeAddress } from '../identity/record.ts';
import { MAIN_CHANNEL } from '../log/preface.ts';
import { addressOf, type SeatNode } from '../roster/graph.ts';
import type { Seat } from '../roster/roster.ts';
import { type Row, RowIndex } from '../storage/row-index.ts';
import { authorAt, seatAt, shownIn } from './streams.ts';

/** What members have said of themselves since they joined. Each one's latest word holds, and only for themselves. */

const STORAGE_KEY = 'people';
const NAMES_REMEMBERED = 50;

type Kind = 'name' | 'card';
/** By address. `card` is the key of a card that has a picture. Empty text stands for none. */
type Latest = Record<Id, Partial<Record<Kind, string>>>;

const saidBy = ({ shelf }: Replica, address: Id, kind: Kind): RowIndex<string> =>
  new RowIndex(shelf, 'people', `${address}:${kind}:`);

/** The reader announces a new name, so nobody can take one unnoticed. Two devices that say the same make one notice. */
async function announceName(replica: Replica, [key, log, seq, name]: Row<string>, stands: boolean): Promise<void> {
  const row: Row<never> = [key, log, seq];
  const isNews = stands && name !== (await nameBefore(replica, seatAt(replica, row), key));
  await shownIn(replica, MAIN_CHANNEL).set(row, isNews);
}

export async function filePerson(replica: Replica, filing: Filing, content: ContentOf<Kind>): Promise<void> {
  const { row, counts, hidden } = filing;
  const address = authorAt(replica, row);
  const said = saidBy(replica, address, content.kind);
  const note = content.kind === 'name' ? content.name : content.picture ? row[0] : '';
  const noted: Row<string> = [row[0], row[1], row[2], note];
  if (!(await said.set(noted, counts && !hidden))) return;
  if (content.kind === 'name') {
    await announceName(replica, noted, counts && !hidden);
    for (const next of await said.after(row[0], 1)) await announceName(replica, next, true);
  }
  const latest = (await replica.shelf.get<Latest>(STORAGE_KEY)) ?? {};
  latest[address] = { ...latest[address], [content.kind]: (await said.last())?.[3] ?? '' };
  replica.shelf.put(STORAGE_KEY, latest);
}

export const lastSaid = (replica: Replica, address: Id, kind: Kind): Promise<Row<string> | undefined> =>
  saidBy(replica, address, kind).last();

export async function latestBy<K extends Kind>(
  replica: Replica,
  address: Id,
  kind: K,
): Promise<ContentOf<K> | undefined> {
  const row = await lastSaid(replica, address, kind);
  return row && ((await readContents(replica, [row]))[0] as ContentOf<K>);
}

export async function nameBefore(replica: Replica, { node }: Seat, key: string): Promise<string> {
  const [row] = await saidBy(replica, addressOf(node), 'name').before(key, 1);
  return row?.[3] ?? node.act.name;
}

/** `seats` are one person's. */
export async function hasBeenCalled(replica: Replica, seats: readonly Seat[], name: string): Promise<boolean> {
  if (seats.some(({ node }) => node.act.name === name)) return true;
  const names = await saidBy(replica, addressOf((seats[0] as Seat).node), 'name').before(undefined, NAMES_REMEMBERED);
  return names.some((row) => row[3] === name);
}

export type People = (seat: Seat) => Person;

const written = new WeakMap<SeatNode, string>();

export async function peopleOf({ shelf }: Replica): Promise<People> {
  const latest = (await shelf.get<Latest>(STORAGE_KEY)) ?? {};
  return ({ node }) => {
    if (!written.has(node)) written.set(node, writeAddress(addressOf(node)));
    const { name, card } = latest[addressOf(node)] ?? {};
    return { address: written.get(node) as string, name: name || node.act.name, ...(card && { picture: card }) };
  };
}
