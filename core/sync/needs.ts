import { bytesToHex } from '@noble/hashes/utils.js';
import { type Id, idBytes } from '../codec.ts';
import type { Replica } from '../group/replica.ts';
import { rootKeys } from '../group/rotation.ts';
import { hintFor, sealKey } from '../keys/seals.ts';
import type { EpochNode } from '../roster/graph.ts';
import { HOUR, MINUTE, randomBetween, SECOND, Timer } from '../scheduling.ts';
import type { SyncContext } from './context.ts';
import { countMissing, describe, findLack, missingHeads } from './have.ts';
import type { Arrival } from './receive.ts';
import type { Relays } from './relays.ts';
import { isMemberDevice, type Signal, writeSignal } from './signal.ts';
import { type Stock, without } from './stock.ts';

const ASKING_KEY = 'asking';
const HEARD_KEY = 'heard';
const FIRST_WAIT = 4 * SECOND;
const LONGEST_WAIT = 12 * HOUR;
/** If asking three times brought nothing, this device's own reading of the relays may be at fault. */
const ATTEMPT_THAT_REREADS = 3;
const MAX_KEYS_ASKED = 32;
const MAX_ANSWERS_SEEN = 256;

/** Stored, so that a gap which nobody can fill is not asked for anew at every start. */
interface Asking {
  lack: string;
  attempts: number;
  askedAt: number;
}

const missingKeys = ({ usedEpochs, keyring }: Replica): EpochNode[] =>
  usedEpochs.filter((epoch) => !keyring.of(epoch)).slice(-MAX_KEYS_ASKED);

/**
 * Asks the other members for missing keys and entries, and answers them. The requests are stored on
 * the relays, so the two sides need never be online together.
 */
export class Needs {
  private readonly context: SyncContext;
  private readonly relays: Relays;
  private readonly askTimer: Timer;
  private readonly answerTimer: Timer;
  /** When each device asked for a key, and when each seal's holder was last answered, by relay stamps. */
  private readonly askers = new Map<Id, number>();
  private readonly answers = new Map<string, number>();

  constructor(context: SyncContext, relays: Relays) {
    this.context = context;
    this.relays = relays;
    const later = (task: (replica: Replica) => Promise<void> | void): Timer =>
      new Timer(context.host.clock, () => void context.group.change(task).catch(context.failed));
    this.askTimer = later((replica) => this.ask(replica));
    this.answerTimer = later((replica) => this.answer(replica));
  }

  stop(): void {
    this.askTimer.stop();
    this.answerTimer.stop();
  }

  /** Sets the time of the next request, if anything is missing. */
  async review(replica: Replica): Promise<void> {
    const lack = this.lack(replica);
    const asking = await replica.shelf.get<Asking>(ASKING_KEY);
    if (lack === undefined) return this.askTimer.stop();
    if (lack === '') {
      this.askTimer.stop();
      if (asking) replica.shelf.delete(ASKING_KEY);
      return;
    }
    if (asking && asking.lack !== lack) {
      replica.shelf.put(ASKING_KEY, { ...asking, lack, attempts: Math.min(asking.attempts, 2) });
      return this.askTimer.stop();
    }
    const wait = Math.min(LONGEST_WAIT, FIRST_WAIT * 5 ** (asking?.attempts ?? 0));
    const waited = asking ? Math.max(0, replica.env.clock.now() - asking.askedAt) : 0;
    this.askTimer.start(Math.max(FIRST_WAIT, wait - waited));
  }

  /** Notes which key requests others have answered already. */
  overhear({ seals, source, createdAt }: Arrival): void {
    if (source.mailbox !== this.context.mailboxes.lobby) return;
    if (this.answers.size > MAX_ANSWERS_SEEN) this.answers.clear();
    for (const hint of seals.map((seal) => bytesToHex(seal.hint))) {
      this.answers.set(hint, Math.max(createdAt, this.answers.get(hint) ?? 0));
    }
  }

  /** `seen` is what the relay was found to have taken since the request. */
  async take(
    replica: Replica,
    signal: Signal<'need-key' | 'need-entries'>,
    createdAt: number,
    seen: Stock,
  ): Promise<void> {
    const heard = (await replica.shelf.get<Record<string, number>>(HEARD_KEY)) ?? {};
    const mark = `${signal.kind}/${signal.kind === 'need-entries' ? signal.have.from.slice(0, 8) : ''}/${signal.device}`;
    if (signal.time <= (heard[mark] ?? 0)) return;
    replica.shelf.put(
      HEARD_KEY,
      Object.fromEntries([...Object.entries(heard), [mark, signal.time]].slice(-MAX_ANSWERS_SEEN)),
    );

    if (signal.kind === 'need-entries') {
      const { logs, nodes } = await findLack(replica, signal.have);
      return this.relays.supply(replica, { logs: without(logs, seen), nodes });
    }
    if (!replica.epochs.some((epoch) => signal.epochs.includes(epoch.id) && replica.keyring.of(epoch))) return;
    this.askers.set(signal.device, createdAt);
    const longest = Math.min(2 * MINUTE, (replica.roster?.seats.size ?? 1) * SECOND);
    this.answerTimer.start(randomBetween(replica.env.random, 0, longest));
  }

  /** A short mark of what is missing: empty if nothing is, and nothing while that cannot be told. */
  private lack(replica: Replica): string | undefined {
    if (replica.seat?.status !== 'member' || !this.relays.hasRead(replica, 'content')) return undefined;
    const counts = [missingKeys(replica).length, countMissing(replica), missingHeads(replica).length];
    return counts.some((count) => count > 0) ? counts.join() : '';
  }

  private async ask(replica: Replica): Promise<void> {
    const lack = this.lack(replica);
    if (!lack) return;
    const { mailboxes } = this.context;
    const attempts = (await replica.shelf.get<Asking>(ASKING_KEY))?.attempts ?? 0;
    replica.shelf.put<Asking>(ASKING_KEY, { lack, attempts: attempts + 1, askedAt: replica.env.clock.now() });

    const epochs = missingKeys(replica).map(({ id }) => idBytes(id));
    if (epochs.length > 0) {
      this.relays.broadcast(replica, mailboxes.lobby, 'need', [writeSignal(replica, { kind: 'need-key', epochs })]);
    }
    const key = replica.sendingKey;
    if (key && (countMissing(replica) > 0 || missingHeads(replica).length > 0)) {
      for (const have of await describe(replica, true)) {
        this.relays.broadcast(replica, mailboxes.content(key), 'need', [
          writeSignal(replica, { kind: 'need-entries', have }),
        ]);
      }
    }
    if (attempts === ATTEMPT_THAT_REREADS) for (const link of this.relays.links) await link.readAgain(replica);
  }

  private answer(replica: Replica): void {
    const { group, env } = replica;
    for (const [device, askedAt] of this.askers) {
      const sealingKey = isMemberDevice(replica, device) && replica.seatOf(device)?.node.act.record.sealingKey;
      if (!sealingKey || (this.answers.get(bytesToHex(hintFor(group, sealingKey))) ?? -1) >= askedAt) continue;
      const seals = rootKeys(replica).flatMap(({ secret }) => sealKey(group, secret, sealingKey, env.random) ?? []);
      this.relays.broadcast(replica, this.context.mailboxes.lobby, 'need', seals.slice(-16));
    }
    this.askers.clear();
  }
}
