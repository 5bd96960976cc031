import type { NodeView } from '../api/nodes.ts';
import { peopleOf } from '../chat/people.ts';
import { seatAt } from '../chat/streams.ts';
import { compareText } from '../collections.ts';
import { MAX_DATE } from '../content/kinds.ts';
import type { Replica } from '../group/replica.ts';
import { timeOf } from '../storage/row-index.ts';
import { EMPTY_SUMMARY } from './empty-summary.ts';
import { allRecords } from './records.ts';

/** One that was set aside before it could ever be opened here is listed too, so that an admin can restore it. */
const isListed = ({ type, damaged }: NodeView): boolean => type !== '' || damaged;

/** Most recently changed first. */
export async function listNodes(replica: Replica): Promise<Record<'nodes' | 'typeless', NodeView[]>> {
  const people = await peopleOf(replica);
  const records = (await allRecords(replica)).sort((a, b) => compareText(b.last?.[0] ?? '', a.last?.[0] ?? ''));
  const views = records.flatMap(({ id, shown, last, seen, damaged }) => {
    if (!last || (!shown && !damaged)) return [];
    const summary = shown?.summary ?? EMPTY_SUMMARY;
    const author = seatAt(replica, last);
    const time = timeOf(last[0]);
    const isNew = last[0] > seen && time > replica.state.newsAfter && !replica.isMine(author);
    return { ...summary, id, changedAt: Math.min(time, MAX_DATE), changedBy: people(author), isNew, damaged };
  });
  return { nodes: views.filter(isListed), typeless: views.filter((view) => !isListed(view)) };
}
