import type { Id } from '../codec.ts';
import { compareText } from '../collections.ts';
import { addressIn } from '../identity/lineage.ts';
import type { IdentityRecord } from '../identity/record.ts';
import type { Entry } from '../log/entry.ts';
import { type Act, type ActKind, FIRST_ACTS } from './acts.ts';

/** A roster entry that is well formed and signed. Whether it stands is for `resolveRoster` to say. */
export interface Node<Kind extends ActKind = ActKind> {
  readonly id: Id;
  readonly entry: Entry;
  readonly act: Act & { kind: Kind };
  /** The author's seat. */
  readonly seat: Id;
  /** The generation of the author's keys that certified the device. Missing only from a flawed node. */
  readonly record: IdentityRecord;
  readonly parents: readonly Node[];
  readonly depth: number;
  /** The latest entries before this one that name an epoch key. */
  readonly epochs: readonly EpochNode[];
  /** The graph is split into chains. `reach[c]` counts the nodes of chain `c` at or before this one. */
  readonly chain: number;
  readonly reach: readonly number[];
}

export type EpochNode = Node<'found' | 'epoch'>;
export type SeatNode = Node<'found' | 'join'>;

export const isKind = <Kind extends ActKind>(node: Node | undefined, ...kinds: Kind[]): node is Node<Kind> =>
  node !== undefined && (kinds as ActKind[]).includes(node.act.kind);

export const ofKind = <Kind extends ActKind>(nodes: readonly Node[], ...kinds: Kind[]): Node<Kind>[] =>
  nodes.filter((node) => isKind(node, ...kinds));

const addresses = new WeakMap<SeatNode, Id>();

export function addressOf(node: SeatNode): Id {
  if (!addresses.has(node)) addresses.set(node, addressIn(node.act));
  return addresses.get(node) as Id;
}

/** Whether `later`'s author knew of `earlier`, in constant time. */
export const precedes = (earlier: Node, later: Node): boolean =>
  earlier !== later && (later.reach[earlier.chain] ?? 0) >= (earlier.reach[earlier.chain] as number);

export const leadsTo = (node: Node, heads: readonly Node[]): boolean =>
  heads.some((head) => head === node || precedes(node, head));

/** The same total order on every replica, in which a node follows all that precede it. */
export const compareNodes = (a: Node, b: Node): number => a.depth - b.depth || compareText(a.id, b.id);

/** The nodes that precede none of the others, in order. */
export function latest<N extends Node>(nodes: Iterable<N>): N[] {
  const found: N[] = [];
  for (const node of [...new Set(nodes)].sort((a, b) => compareNodes(b, a))) {
    if (!found.some((later) => precedes(node, later))) found.push(node);
  }
  return found.reverse();
}

export class RosterGraph {
  private readonly byId = new Map<Id, Node>();
  private readonly chainLengths: number[] = [];
  private sorted: Node[] | undefined;

  get size(): number {
    return this.byId.size;
  }

  /** In the order of `compareNodes`. */
  get nodes(): readonly Node[] {
    this.sorted ??= [...this.byId.values()].sort(compareNodes);
    return this.sorted;
  }

  get(id: Id): Node | undefined {
    return this.byId.get(id);
  }

  /** The key of a device whose first entry is here. */
  deviceKey(device: Id): Uint8Array | undefined {
    const node = this.byId.get(device);
    return isKind(node, ...FIRST_ACTS) ? node.act.deviceKey : undefined;
  }

  /** The node that an entry would be, so that it can be judged before `add`. Its heads are all here. */
  place(entry: Entry, act: Act): Node {
    const parents = entry.heads.map((head) => this.byId.get(head) as Node);
    const reach: number[] = [];
    for (const parent of parents) {
      parent.reach.forEach((count, chain) => {
        reach[chain] = Math.max(reach[chain] ?? 0, count);
      });
    }
    const extended = this.chainLengths.findIndex((length, chain) => reach[chain] === length);
    const chain = extended === -1 ? this.chainLengths.length : extended;
    reach[chain] = (reach[chain] ?? 0) + 1;
    return {
      id: entry.id,
      entry,
      act,
      seat: 'keys' in act ? act.seat : (this.byId.get(entry.device)?.seat ?? entry.id),
      record: this.recordOf(entry, act) as IdentityRecord,
      parents,
      depth: Math.max(-1, ...parents.map((parent) => parent.depth)) + 1,
      epochs: latest(parents.flatMap((parent) => (isKind(parent, 'found', 'epoch') ? [parent] : parent.epochs))),
      chain,
      reach,
    };
  }

  /** Takes the node that `place` gave last. */
  add(node: Node): void {
    this.byId.set(node.id, node);
    this.chainLengths[node.chain] = node.reach[node.chain] as number;
    this.sorted = undefined;
  }

  private recordOf(entry: Entry, act: Act): IdentityRecord | undefined {
    if ('record' in act) return act.record;
    if (act.kind === 'recover') return act.steps.at(-1)?.record;
    return this.byId.get(act.kind === 'device' ? act.keys : entry.device)?.record;
  }
}
