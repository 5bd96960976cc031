import type * as v from 'valibot';
import { takeReadMark } from '../chat/unread.ts';
import type { Account } from '../client/account.ts';
import type { Groups } from '../client/groups.ts';
import { countField, type Id, idBytes } from '../codec.ts';
import type { Replica } from '../group/replica.ts';
import { addWhereabouts } from '../group/resuming.ts';
import { rootKeys } from '../group/rotation.ts';
import { CHANNEL_ID } from '../log/preface.ts';
import { MAX_HAND_OVERS } from '../roster/acts.ts';
import { type Ledger, type Line, valueIn } from './ledger.ts';
import { GROUP, groupSchema, MAX_KNOWN_KEYS } from './topics.ts';

type Listed = v.InferOutput<typeof groupSchema>;

/** A read mark's topic is the group's id, followed by the channel's. */
export const groupOfMark = (topic: string): Id => topic.slice(0, 64) as Id;

/** What to write of a group, if the replica knows better than the ledger. */
function newsOf(replica: Replica, listed: Listed | undefined): v.InferInput<typeof groupSchema> | undefined {
  const { seat, roster, graph } = replica;
  if (!seat || !roster || replica.isReplaced || (listed && listed.size >= graph.size)) return undefined;
  const out = seat.status !== 'member';
  const handOvers = roster.ownership.handOvers.slice(-MAX_HAND_OVERS);
  const same =
    listed?.seat === seat.id &&
    listed.handOvers.join() === handOvers.join() &&
    listed.out === out &&
    listed.relays.join() === roster.relays.join();
  if (same || (out && listed?.seat !== seat.id)) return undefined;
  const keys = rootKeys(replica).map(({ secret }) => secret);
  return {
    seat: idBytes(seat.id),
    relays: [...roster.relays],
    keys: keys.slice(-MAX_KNOWN_KEYS),
    handOvers: handOvers.map(idBytes),
    out,
    size: graph.size,
  };
}

/** Keeps this device's groups and read marks in step with the ledger. */
export class SharedGroups {
  /** The relays of each group that this person is in. */
  readonly relays = new Map<Id, readonly string[]>();
  private readonly account: Account;
  private readonly groups: Groups;
  private readonly facts: Ledger;
  private readonly marks: Ledger;
  private readonly applied = new WeakSet<Line>();

  constructor(account: Account, groups: Groups, facts: Ledger, marks: Ledger) {
    this.account = account;
    this.groups = groups;
    this.facts = facts;
    this.marks = marks;
  }

  /** Takes up the groups that other devices are in. A seat is taken once, so a group deleted here stays deleted. */
  async takeListed(): Promise<void> {
    for (const [id, line] of this.facts.under(GROUP)) {
      const listed = this.applied.has(line) ? undefined : valueIn(groupSchema, line);
      if (!listed || listed.out || !/^[0-9a-f]{64}$/.test(id)) continue;
      const group = id as Id;
      if (this.account.settings.takenSeats[group] !== listed.seat) {
        await this.groups.resume(group, listed);
        await this.noteSeat(group, listed.seat);
      } else {
        await this.groups.find(group)?.group.change((replica) => {
          const moved = listed.size > replica.graph.size && listed.relays.join() !== replica.roster?.relays.join();
          if (moved) addWhereabouts(replica, listed);
        });
      }
      this.applied.add(line);
    }
  }

  /** With `sharesMarks`, there is another device to tell what has been read. */
  async tell(id: Id, sharesMarks: boolean): Promise<void> {
    this.relays.delete(id);
    const listed = valueIn(groupSchema, this.facts.line(GROUP + id));
    const marks = this.marksOf(id);
    const told = await this.groups.find(id)?.group.change(async (replica) => {
      const { seat, roster, state } = replica;
      for (const [channel, mark] of marks) await takeReadMark(replica, channel, mark);
      if (seat?.status === 'member' && roster) this.relays.set(id, roster.relays);
      return { news: newsOf(replica, listed), seat: seat?.id, reading: state.reading };
    });
    if (!told?.seat) return;
    if (told.news) {
      await this.noteSeat(id, told.seat);
      await this.facts.set(GROUP + id, told.news);
    }
    for (const [channel, { readAt }] of sharesMarks ? Object.entries(told.reading) : []) {
      if (readAt > (marks.get(channel) ?? 0)) await this.marks.set(id + channel, readAt);
    }
  }

  /** By channel. */
  private marksOf(group: Id): Map<string, number> {
    const marks = this.marks.under(group).filter(([channel]) => CHANNEL_ID.test(channel));
    return new Map(marks.map(([channel, line]) => [channel, valueIn(countField, line) ?? 0]));
  }

  private async noteSeat(group: Id, seat: Id): Promise<void> {
    const { takenSeats } = this.account.settings;
    if (takenSeats[group] !== seat) await this.account.update({ takenSeats: { ...takenSeats, [group]: seat } });
  }
}
