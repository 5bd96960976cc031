import type { Id } from '../codec.ts';
import { Fault, failsWith } from '../errors.ts';
import type { Store } from '../ports.ts';
import { UrgentQueue } from '../scheduling.ts';
import { Shelf } from '../storage/shelf.ts';
import type { LocalState } from './local-state.ts';
import { Replica, type Surroundings } from './replica.ts';

type Task<T> = (replica: Replica) => T | Promise<T>;

/** A task that the user is waiting for goes ahead of background work. */
type Haste = { urgent?: boolean };

/** The disk is full or damaged, or the group has been deleted. The screen tells of that, so background work need not. */
export const isUnavailable = (error: unknown): boolean =>
  failsWith(error, 'storage-full', 'storage-damaged', 'unknown-group');

/**
 * The only way to a replica. Tasks run one at a time, and each one's changes are one commit. So no
 * screen and no relay is ever shown something that is not on disk.
 */
export class Group {
  readonly id: Id;
  /** Called after each commit. */
  onChange: () => void = () => undefined;
  private readonly newShelf: () => Shelf;
  private readonly env: Surroundings;
  private readonly queue = new UrgentQueue();
  private replica: Replica | undefined;
  private closed = false;

  constructor(id: Id, store: Store, prefix: string, env: Surroundings) {
    this.id = id;
    this.newShelf = () => new Shelf(store, prefix);
    this.env = env;
  }

  /** Writes a new group's first state. */
  begin(state: LocalState, task: Task<void>): Promise<void> {
    return this.run(task, {}, state);
  }

  read<T>(task: Task<T>, haste: Haste = {}): Promise<T> {
    return this.run(task, haste);
  }

  /** Resolves once the changes are on disk. If the task or the write fails, none of them happened. */
  async change<T>(task: Task<T>, haste: Haste = {}): Promise<T> {
    let changed = false;
    const result = await this.run(async (replica) => {
      const value = await task(replica);
      changed = replica.shelf.changed;
      return value;
    }, haste);
    if (changed) this.onChange();
    return result;
  }

  /** Later tasks fail with `unknown-group`. Resolves once the running one has ended. */
  close(): Promise<void> {
    this.closed = true;
    return this.queue.run(() => undefined);
  }

  private run<T>(task: Task<T>, { urgent }: Haste, fresh?: LocalState): Promise<T> {
    return this.queue.run(async () => {
      if (this.closed) throw new Fault('unknown-group');
      this.replica ??= await Replica.open(this.newShelf(), this.env, fresh);
      const { replica } = this;
      try {
        const result = await task(replica);
        await replica.shelf.flush();
        return result;
      } catch (error) {
        // What is in memory is now ahead of the disk, so it is read again.
        if (replica.shelf.changed) this.replica = undefined;
        throw error;
      }
    }, urgent);
  }
}
