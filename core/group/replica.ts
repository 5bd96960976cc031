import type { Id } from '../codec.ts';
import { Fault } from '../errors.ts';
import type { Identity } from '../identity/identity.ts';
import { qualifyingEpochs } from '../keys/holders.ts';
import { type EpochKey, Keyring } from '../keys/keyring.ts';
import type { Entry } from '../log/entry.ts';
import { LogStore } from '../log/log-store.ts';
import type { Clock, Random } from '../ports.ts';
import { addressOf, type EpochNode, latest, leadsTo, type Node, ofKind, RosterGraph } from '../roster/graph.ts';
import { readAct, readStoredAct } from '../roster/read-act.ts';
import { type LogStanding, type Roster, resolveRoster, type Seat } from '../roster/roster.ts';
import { ENTRY_LIST } from '../storage/entry-form.ts';
import type { Shelf } from '../storage/shelf.ts';
import { type LocalState, upgradeState } from './local-state.ts';
import { Waiting } from './waiting.ts';

const STATE_KEY = 'state';
const ROSTER_CHUNK = 64;
const rosterKey = (position: number): string => `roster/${Math.floor(position / ROSTER_CHUNK)}`;

export interface Surroundings {
  identity: Identity;
  clock: Clock;
  random: Random;
}

/** What follows from a graph of this size. */
interface Resolved {
  size: number;
  roster: Roster;
  frontier: Node[];
  epochs: EpochNode[];
  usedEpochs: EpochNode[];
  qualifying?: EpochNode[];
}

interface Parts {
  state: LocalState;
  logs: LogStore;
  keyring: Keyring;
  waiting: Waiting;
}

/** One group as this device holds it. Every change goes to the shelf, and is lost unless that is flushed. */
export class Replica {
  readonly shelf: Shelf;
  readonly env: Surroundings;
  readonly state: Readonly<LocalState>;
  readonly logs: LogStore;
  readonly keyring: Keyring;
  readonly waiting: Waiting;
  readonly graph = new RosterGraph();
  private resolved: Resolved | undefined;

  private constructor(shelf: Shelf, env: Surroundings, parts: Parts) {
    this.shelf = shelf;
    this.env = env;
    this.state = parts.state;
    this.logs = parts.logs;
    this.keyring = parts.keyring;
    this.waiting = parts.waiting;
  }

  /** With `fresh`, begins a replica on an empty shelf. */
  static async open(shelf: Shelf, env: Surroundings, fresh?: LocalState): Promise<Replica> {
    if (fresh) shelf.put(STATE_KEY, fresh);
    const [state, logs, keyring, waiting] = await Promise.all([
      shelf.get<LocalState>(STATE_KEY),
      LogStore.open(shelf),
      Keyring.open(shelf),
      Waiting.open(shelf),
      shelf.get(rosterKey(0), ENTRY_LIST),
    ]);
    if (!state) throw new Fault('storage-damaged', 'a group has no state');
    const replica = new Replica(shelf, env, { state: upgradeState(state), logs, keyring, waiting });
    const keys = Array.from({ length: Math.ceil(state.rosterSize / ROSTER_CHUNK) }, (_, n) =>
      rosterKey(n * ROSTER_CHUNK),
    );
    for (const chunk of await shelf.getMany(keys, ENTRY_LIST)) {
      if (!chunk) throw new Fault('storage-damaged', 'part of a roster is missing');
      for (const entry of chunk) replica.graph.add(replica.graph.place(entry, readStoredAct(entry)));
    }
    replica.unwrapKeys();
    return replica;
  }

  get group(): Id {
    return this.state.group;
  }

  /** Nothing until the founding entry has come. */
  get roster(): Roster | undefined {
    return this.resolve()?.roster;
  }

  get epochs(): readonly EpochNode[] {
    return this.resolve()?.epochs ?? [];
  }

  /** The latest roster entries that stand. */
  get frontier(): readonly Node[] {
    return this.resolve()?.frontier ?? [];
  }

  /** The epochs that stand, and the void ones that a standing entry was written under. */
  get usedEpochs(): readonly EpochNode[] {
    return this.resolve()?.usedEpochs ?? [];
  }

  get qualifying(): readonly EpochNode[] {
    const resolved = this.resolve();
    if (!resolved) return [];
    resolved.qualifying ??= qualifyingEpochs(this.graph.nodes, resolved.roster);
    return resolved.qualifying;
  }

  /** The only key under which content may go out. Without one, the group's key must be rotated first. */
  get sendingKey(): EpochKey | undefined {
    return this.qualifying.map((epoch) => this.keyring.of(epoch)).find((key) => key !== undefined);
  }

  /** The held epochs that open all the other used ones. None while nobody can tell who should be given them. */
  get roots(): EpochNode[] {
    return this.roster?.ownership.disputed ? [] : this.keyring.roots(this.usedEpochs);
  }

  /** The seat as this device has it: once a recovery has replaced the device, it is out. */
  get seat(): Seat | undefined {
    const seat = this.state.device ? this.seatOf(this.state.device) : undefined;
    return seat && this.isReplaced ? { ...seat, status: 'removed' } : seat;
  }

  get isReplaced(): boolean {
    const own = this.state.device && this.graph.get(this.state.device);
    return Boolean(own && this.roster?.isReplaced(own));
  }

  seatOf(device: Id): Seat | undefined {
    const node = this.graph.get(device);
    return node && this.roster?.seats.get(node.seat);
  }

  standingOf(device: Id): LogStanding {
    return this.roster?.logs.get(device) ?? { kind: 'none' };
  }

  /** Whether the seat is this person's, on whichever device. */
  isMine({ node }: Seat): boolean {
    return addressOf(node) === this.env.identity.address;
  }

  owns(device: Id): boolean {
    return this.state.ownLogs.includes(device);
  }

  update(changes: Partial<LocalState>): void {
    this.shelf.put(STATE_KEY, Object.assign(this.state, changes));
  }

  /** Takes the node that `graph.place` gave last. */
  async addNode(node: Node): Promise<void> {
    const key = rosterKey(this.state.rosterSize);
    this.shelf.put(key, [...((await this.shelf.get(key, ENTRY_LIST)) ?? []), node.entry], ENTRY_LIST);
    this.update({ rosterSize: this.state.rosterSize + 1 });
    this.graph.add(node);
  }

  /** Whether the entry is in its log, or waits to be. */
  async knows(entry: Entry): Promise<boolean> {
    return this.waiting.has(entry.id) || (await this.logs.find(entry.device, entry)) !== undefined;
  }

  unwrapKeys(waiting: Iterable<Entry> = this.waiting.entries): void {
    const entries = [...this.epochs.map((epoch) => epoch.entry), ...waiting];
    const used = new Set(this.usedEpochs.map(({ id }) => id));
    this.keyring.unwrap(
      entries.flatMap((entry) => {
        const act = readAct(entry);
        return act?.kind === 'epoch' || act?.kind === 'found'
          ? [{ ...act, id: entry.id, device: entry.device, stands: used.has(entry.id) }]
          : [];
      }),
    );
  }

  private resolve(): Resolved | undefined {
    const { size, nodes } = this.graph;
    const { handOvers } = this.state;
    if (size > 0 && (this.resolved?.size !== size || this.resolved.roster.trusted !== handOvers)) {
      const roster = resolveRoster(nodes, handOvers);
      const frontier = latest(roster.standing);
      const epochs = ofKind(nodes, 'found', 'epoch');
      this.resolved = {
        size,
        roster,
        frontier,
        epochs,
        usedEpochs: epochs.filter((epoch) => leadsTo(epoch, frontier)),
      };
    }
    return this.resolved;
  }
}
