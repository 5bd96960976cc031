import { equalBytes } from '@noble/ciphers/utils.js';
import { type LockView, MIN_PASSPHRASE_LENGTH } from '../api/lock.ts';
import { Fault } from '../errors.ts';
import type { ClientHost } from '../ports.ts';
import { Queue } from '../scheduling.ts';
import { type Current, findCurrent, startAfresh } from './databases.ts';
import { unwrap } from './header.ts';
import { IdleWatch, readAutoLock, writeAutoLock } from './idle.ts';
import { LiveVault } from './live-vault.ts';
import { type Running, run } from './running.ts';
import { newStretching, stretch, type Wrapping } from './stretching.ts';

/** Locked, or running a session. Each change of that, or of the passphrase, waits for the one before it. */
export class Profile {
  running: Running | undefined;
  private locked = false;
  private readonly host: ClientHost;
  private readonly notify: (group: string | null) => void;
  private readonly idle: IdleWatch;
  private readonly queue = new Queue();

  constructor(host: ClientHost, notify: (group: string | null) => void) {
    this.host = host;
    this.notify = notify;
    this.idle = new IdleWatch(host.clock, () => void this.lockIfIdle().catch(host.report));
  }

  get view(): LockView {
    const state = this.locked ? 'locked' : this.running?.vault.wrapping ? 'unlocked' : 'off';
    return { state, autoLockMinutes: this.idle.minutes };
  }

  /** Comes before every request. It opens a profile that is neither locked nor running, and locks one that is overdue. */
  async settle(): Promise<void> {
    if (this.idle.expired) await this.lockIfIdle();
    if (!this.running && !this.locked) await this.queue.run(() => this.resume());
  }

  require(): Running {
    if (!this.running) throw new Fault('locked');
    return this.running;
  }

  unlock(passphrase: string): Promise<void> {
    return this.change(async () => {
      if (!this.locked) return;
      const current = await findCurrent(this.host.disk, this.host.random);
      if ('key' in current.header) return this.resume();
      const wrapping = await stretch(passphrase, current.header.stretching);
      const key = unwrap(current.header, wrapping.key);
      if (!key) throw new Fault('lock-wrong-passphrase');
      await this.open(current, key, wrapping);
      await this.remember();
    });
  }

  lock(): Promise<void> {
    return this.queue.run(() => this.shut());
  }

  /** Null is no passphrase, so this also sets the first one and removes the last. */
  replacePassphrase(current: string | null, next: string | null): Promise<void> {
    return this.change(async () => {
      const { vault } = this.require();
      const { random, stretchingCost } = this.host;
      const old = vault.wrapping;
      if ((current === null) !== (old === null)) throw new Fault('not-allowed');
      if (next !== null && [...next].length < MIN_PASSPHRASE_LENGTH) throw new Fault('lock-short-passphrase');
      if (old && !equalBytes((await stretch(current ?? '', old.stretching)).key, old.key)) {
        throw new Fault('lock-wrong-passphrase');
      }
      const minutes = next === null ? null : await readAutoLock(vault.store);
      const wrapping = next === null ? null : await stretch(next, newStretching(stretchingCost, random));
      // The new passphrase may hold even after a failure, if that was in deleting the old database.
      await vault.rewrap(wrapping).finally(async () => {
        if (vault.wrapping !== wrapping) return;
        old?.key.fill(0);
        this.idle.watch(minutes);
        await (wrapping ? this.remember() : this.host.memory.clear());
      });
    });
  }

  setAutoLock(minutes: number | null): Promise<void> {
    return this.change(async () => {
      const { vault } = this.require();
      if (!vault.wrapping) throw new Fault('not-allowed');
      await writeAutoLock(vault.store, minutes);
      this.idle.watch(minutes);
      await this.remember();
    });
  }

  noteActivity(): Promise<void> {
    this.idle.activeAt = this.host.clock.now();
    return this.queue.run(() => this.remember());
  }

  /** `wanted` is asked when its turn comes. */
  erase(wanted: () => boolean): Promise<void> {
    return this.change(async () => {
      if (!wanted()) throw new Fault('not-allowed');
      this.locked = false;
      await this.stop();
      await this.host.memory.clear();
      await this.host.eraseRest?.();
      await startAfresh(this.host.disk, this.host.random);
      await this.resume();
    });
  }

  async stop(): Promise<void> {
    const { running } = this;
    this.running = undefined;
    this.idle.watch(null);
    await running?.end();
  }

  private change(task: () => Promise<void>): Promise<void> {
    return this.queue.run(task).finally(() => this.notify(null));
  }

  private lockIfIdle(): Promise<void> {
    // Slow work that was ahead in the queue may have counted as activity.
    return this.queue.run(() =>
      this.idle.expired ? this.shut() : this.idle.watch(this.idle.minutes, this.idle.activeAt),
    );
  }

  private async shut(): Promise<void> {
    if (this.locked) return;
    if (!this.running?.vault.wrapping) throw new Fault('not-allowed');
    this.locked = true;
    this.running.refusePending();
    const done = Promise.all([this.stop(), this.host.memory.clear()]);
    this.notify(null);
    await done;
  }

  /** Opens without asking, if there is no passphrase or the browser still holds its key. */
  private async resume(): Promise<void> {
    if (this.running) return;
    const current = await findCurrent(this.host.disk, this.host.random);
    const { header } = current;
    if ('key' in header) return this.open(current, header.key, null);
    const held = await this.host.memory.read();
    const key = held && unwrap(header, held.key);
    if (held && key) await this.open(current, key, { key: held.key, stretching: header.stretching }, held.activeAt);
    if (this.running) return;
    this.locked = true;
    if (held) await this.host.memory.clear();
  }

  private async open(current: Current, key: Uint8Array, wrapping: Wrapping | null, activeAt?: number): Promise<void> {
    const { number, database } = current;
    const vault = new LiveVault(this.host.disk, this.host.random, { number, database, key, wrapping });
    this.idle.watch(wrapping && (await readAutoLock(vault.store)), activeAt);
    try {
      if (this.idle.expired) return await vault.close();
      const erase = (): Promise<void> => this.erase(() => this.running?.vault === vault || this.locked);
      this.running = await run(this.host, vault, { notify: this.notify, erase });
      this.locked = false;
    } finally {
      if (!this.running) this.idle.watch(null);
    }
  }

  private async remember(): Promise<void> {
    const wrapping = this.running?.vault.wrapping;
    if (wrapping) await this.host.memory.write({ key: wrapping.key, activeAt: this.idle.activeAt });
  }
}
