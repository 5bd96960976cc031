import type { Id } from '../codec.ts';
import { groupBy } from '../collections.ts';
import { addressOf, isKind, type Node, ofKind, precedes } from './graph.ts';

type Recovery = Node<'recover'>;

/** Undoing an invite or an approval would expel whoever came by it, so those stay for an admin to judge. */
const isUndoable = (act: Node): boolean => isKind(act, 'remove', 'role', 'leave', 'end', 'relays', 'invite-rule');

const spares = (recovery: Recovery, act: Node): boolean =>
  precedes(act, recovery) &&
  (!isUndoable(act) ||
    recovery.act.cuts.some(({ device, seq }) => device === act.entry.device && seq >= act.entry.seq));

/** What recoveries make of earlier generations' entries. One covers every seat of its person, a thief's too. */
export class Recoveries {
  /** The recoveries that no later one has voided. */
  readonly all: Recovery[] = [];
  private readonly bySeat = new Map<Id, Recovery[]>();

  constructor(nodes: readonly Node[]) {
    const acts = ofKind(nodes, 'recover').sort((a, b) => b.record.generation - a.record.generation);
    if (acts.length === 0) return;
    for (const seats of groupBy(ofKind(nodes, 'found', 'join'), addressOf).values()) {
      const own: Recovery[] = [];
      for (const { id } of seats) this.bySeat.set(id, own);
    }
    for (const act of acts) {
      if (this.voids(act, [])) continue;
      this.bySeat.get(act.seat)?.push(act);
      this.all.push(act);
    }
  }

  /** The recoveries to a generation after that of the node's device, latest generation first. */
  after({ seat, record }: Node): Recovery[] {
    return this.bySeat.get(seat)?.filter((recovery) => recovery.record.generation > record.generation) ?? [];
  }

  /**
   * `keepers` are the seat's hand-overs, and others' cuts of it. What one of them built on, not knowing of
   * the recovery, stands: otherwise a former owner or admin could rewrite their time by recovering.
   */
  voids(act: Node, keepers: readonly Node[]): boolean {
    const kept = (recovery: Recovery): boolean =>
      keepers.some((keeper) => (keeper === act || precedes(act, keeper)) && !precedes(recovery, keeper));
    return act.id !== act.seat && this.after(act).some((recovery) => !spares(recovery, act) && !kept(recovery));
  }

  /** The recoveries whose cuts hold for a device: the first ones after it, unless a removal did not know of them. */
  cutting(device: Node, removals: readonly Node[]): Recovery[] {
    const later = this.after(device).filter((recovery) => removals.every((removal) => precedes(recovery, removal)));
    const next = later.filter(({ record }) => record.generation === later.at(-1)?.record.generation);
    return next.filter((recovery) => !next.some((other) => precedes(other, recovery)));
  }
}
