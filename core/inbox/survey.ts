import type { Standing } from '../api/views.ts';
import type { Groups } from '../client/groups.ts';
import type { Id } from '../codec.ts';
import { compareText } from '../collections.ts';
import { Fault } from '../errors.ts';
import type { LocalState } from '../group/local-state.ts';
import type { Replica } from '../group/replica.ts';
import { standingOf } from '../group/standing.ts';
import type { IdentityRecord } from '../identity/record.ts';
import { type Roster, recordOf } from '../roster/roster.ts';
import { errandsOf, isExposed, type OpenErrand } from './errands.ts';
import { isMember, partnerAddress, seatsOf } from './standing.ts';

/** What the inbox needs to know of one group or pair. */
export interface Holding {
  id: Id;
  name: string;
  state: Standing['state'];
  roster: Roster | undefined;
  partner: Id | undefined;
  /** A pair that both are in. */
  joined: boolean;
  exposed: boolean;
  errands: OpenErrand[];
  /** Of a pair: the latest generation of the partner's keys that any request of its was meant for. */
  sought: number;
  /** When the user's seat began, if they still have it. It is 0 if this device began it. */
  seatedAt: number | undefined;
  /** That of the code by which this device came, or is coming. */
  mark: LocalState['inviteMark'];
  secrets: LocalState['inviteSecrets'];
  moved: LocalState['moved'];
}

function holdingOf(replica: Replica): Holding {
  const { group, roster, state, seat } = replica;
  const partner = partnerAddress(replica);
  return {
    id: group,
    name: state.profile.name,
    state: standingOf(replica, true).state,
    roster,
    partner,
    joined: Boolean(roster && partner && isMember(roster, partner)),
    exposed: isExposed(replica),
    errands: errandsOf(replica),
    sought: Math.max(0, ...Object.values(partner ? state.errands : {}).map(({ generation }) => generation)),
    seatedAt: seat?.status !== 'member' ? undefined : replica.owns(seat.id) ? 0 : seat.node.entry.time,
    mark: state.inviteMark,
    secrets: state.inviteSecrets,
    moved: state.moved,
  };
}

/** The user's groups at a glance, as of the last `refresh`. */
export class Survey {
  private readonly groups: Groups;
  private readonly holdings = new Map<Id, Holding>();
  private readonly fresh = new Set<Id>();

  constructor(groups: Groups) {
    this.groups = groups;
  }

  get all(): Holding[] {
    return [...this.holdings.values()];
  }

  /** Those that the user is in. */
  get active(): (Holding & { roster: Roster })[] {
    return this.all.filter((one): one is Holding & { roster: Roster } => one.state === 'member');
  }

  get relays(): string[] {
    return [...new Set(this.active.flatMap(({ roster }) => roster.relays))];
  }

  changed(group: Id): void {
    this.fresh.delete(group);
  }

  async refresh(): Promise<void> {
    for (const id of this.holdings.keys()) if (!this.groups.find(id)) this.holdings.delete(id);
    for (const { group } of this.groups.all) {
      if (this.fresh.has(group.id)) continue;
      this.fresh.add(group.id);
      try {
        this.holdings.set(group.id, await group.read(holdingOf));
      } catch (error) {
        // It is damaged, or being deleted or opened anew.
        if (!(error instanceof Fault)) throw error;
        if (error.code !== 'storage-damaged') this.fresh.delete(group.id);
      }
    }
  }

  find(group: Id): Holding | undefined {
    return this.holdings.get(group);
  }

  sharedWith(address: Id): (Holding & { roster: Roster })[] {
    return this.active.filter(({ roster }) => isMember(roster, address));
  }

  /** The pair in which to write to that person. */
  pairWith(address: Id): Holding | undefined {
    const merit = (pair: Holding): number => (this.isOutdated(pair) ? -1 : Number(pair.joined));
    return this.active
      .filter(({ partner, exposed }) => partner === address && !exposed)
      .sort((a, b) => merit(b) - merit(a) || compareText(a.id, b.id))[0];
  }

  /** The partner is in it only by keys that have been replaced, so it may be a thief who reads it. */
  isOutdated({ roster, partner, joined }: Holding, heardOf = 0): boolean {
    if (!roster || !partner || !joined) return false;
    const latest = Math.max(heardOf, this.generationOf(partner));
    return seatsOf(roster, partner).every((seat) => seat.status !== 'member' || recordOf(seat).generation < latest);
  }

  /** The latest that a roster shows, or that a letter of the user's is meant for. */
  generationOf(address: Id): number {
    const sought = this.active.flatMap(({ partner, sought, errands }) =>
      partner === address
        ? sought
        : errands.flatMap(({ to, errand }) => (to.address === address ? errand.generation : [])),
    );
    return Math.max(this.recordOf(address)?.generation ?? 0, ...sought);
  }

  /** A roster holds only records whose lineage it has checked. */
  recordOf(address: Id): IdentityRecord | undefined {
    return this.all
      .flatMap(({ roster }) => (roster ? seatsOf(roster, address).map(recordOf) : []))
      .sort((a, b) => b.generation - a.generation)[0];
  }
}
