import { idBytes } from '../codec.ts';
import type { Replica } from '../group/replica.ts';
import type { EpochNode } from '../roster/graph.ts';
import { HOUR, SECOND, type Timer } from '../scheduling.ts';
import { type SyncContext, taskTimer } from './context.ts';
import { countMissing, describe, missingHeads } from './have.ts';
import type { Relays } from './relays.ts';
import { MAX_KEYS_ASKED, writeSignal } from './signal.ts';

const STORAGE_KEY = 'asking';
const FIRST_WAIT = 4 * SECOND;
const LONGEST_WAIT = 12 * HOUR;
/** If asking three times brought nothing, this device's own reading of the relays may be at fault. */
const ATTEMPT_THAT_REREADS = 3;
/** A new lack is asked for sooner than an old one, but not so soon that a member could keep others asking. */
const ATTEMPTS_AFTER_CHANGE = 2;

/** Stored, so that a gap which nobody can fill is not asked for anew at every start. */
interface Asking {
  lack: string;
  attempts: number;
  askedAt: number;
}

const missingKeys = ({ usedEpochs, keyring }: Replica): EpochNode[] =>
  usedEpochs.filter((epoch) => !keyring.of(epoch)).slice(-MAX_KEYS_ASKED);

/** A newcomer with keys and no seat. Junk may have pushed out entries that waited, and they cannot ask anyone. */
const isStalled = ({ state, keyring }: Replica): boolean =>
  !state.device && !state.joining?.failure && keyring.all.length > 0;

/** Asks for missing keys and entries. The requests are stored, so whoever answers need not be online now. */
export class Needs {
  private readonly context: SyncContext;
  private readonly relays: Relays;
  private readonly timer: Timer;

  constructor(context: SyncContext, relays: Relays) {
    this.context = context;
    this.relays = relays;
    this.timer = taskTimer(context, (replica) => this.ask(replica));
  }

  stop(): void {
    this.timer.stop();
  }

  /** Sets the time of the next request, if anything is missing. */
  async review(replica: Replica): Promise<void> {
    const { shelf, env } = replica;
    const lack = this.lack(replica);
    let asking = await shelf.get<Asking>(STORAGE_KEY);
    if (!lack) {
      this.timer.stop();
      if (asking && lack === '') shelf.delete(STORAGE_KEY);
      return;
    }
    if (asking && asking.lack !== lack) {
      asking = { ...asking, lack, attempts: Math.min(asking.attempts, ATTEMPTS_AFTER_CHANGE) };
      shelf.put(STORAGE_KEY, asking);
      this.timer.stop();
    }
    const wait = Math.min(LONGEST_WAIT, FIRST_WAIT * 5 ** (asking?.attempts ?? 0));
    const waited = asking ? Math.max(0, env.clock.now() - asking.askedAt) : 0;
    this.timer.start(Math.max(FIRST_WAIT, wait - waited));
  }

  /** A short mark of what is missing: empty if nothing is, and nothing while that cannot be told. */
  private lack(replica: Replica): string | undefined {
    if (isStalled(replica)) return this.relays.hasRead(replica, 'roster') ? 'roster' : undefined;
    if (replica.seat?.status !== 'member' || !this.relays.hasRead(replica, 'content')) return undefined;
    const counts = [missingKeys(replica).length, countMissing(replica), missingHeads(replica).length];
    return counts.some((count) => count > 0) ? counts.join() : '';
  }

  private async ask(replica: Replica): Promise<void> {
    const lack = this.lack(replica);
    if (!lack) return;
    const attempts = (await replica.shelf.get<Asking>(STORAGE_KEY))?.attempts ?? 0;
    replica.shelf.put<Asking>(STORAGE_KEY, { lack, attempts: attempts + 1, askedAt: replica.env.clock.now() });
    const stalled = isStalled(replica);
    if (!stalled) await this.request(replica, attempts > 0);
    if (stalled ? attempts > 0 : attempts === ATTEMPT_THAT_REREADS) {
      for (const link of this.relays.links) await link.readAgain(replica);
    }
  }

  private async request(replica: Replica, again: boolean): Promise<void> {
    const { mailboxes } = this.context;
    const epochs = missingKeys(replica).map(({ id }) => idBytes(id));
    if (epochs.length > 0) {
      this.relays.broadcast(replica, mailboxes.lobby, 'need', [
        writeSignal(replica, { kind: 'need-key', epochs, again }),
      ]);
    }
    const key = replica.sendingKey;
    if (key) {
      const requests = (await describe(replica, true)).map((have) =>
        writeSignal(replica, { kind: 'need-entries', have }),
      );
      this.relays.broadcast(replica, mailboxes.content(key), 'need', requests);
    }
  }
}
