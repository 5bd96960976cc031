import { equalBytes } from '@noble/ciphers/utils.js';
import { encode } from '../codec.ts';
import { Fault } from '../errors.ts';
import type { Host } from '../ports.ts';
import { Queue } from '../scheduling.ts';
import { keyId } from './fingerprint.ts';
import { joinKeys } from './join-keys.ts';
import type { NamedKey } from './key.ts';
import { MAX_SAVED_KEYS } from './limits.ts';
import { type KeyRecord, mergeRecords, parseRecord, type SavedKey } from './records.ts';
import { readSlots, type Slots, writeSlots } from './slots.ts';
import { cleanName } from './text.ts';

export type { KeyRecord, SavedKey } from './records.ts';

/** Tombstones count too, so that another device cannot fill the disk with them. */
const MAX_RECORDS = 10 * MAX_SAVED_KEYS;

type Records = ReadonlyMap<string, KeyRecord>;
type KeychainHost = Pick<Host, 'store' | 'clock'>;

const isSaved = (record: KeyRecord | undefined): record is KeyRecord & SavedKey => Boolean(record?.key);

const isSame = (old: KeyRecord | undefined, record: KeyRecord): boolean =>
  old === record || (old !== undefined && equalBytes(encode(old), encode(record)));

/** The keys that the user has saved. What it shows is always what is on disk. */
export class Keychain {
  private readonly host: KeychainHost;
  private readonly queue = new Queue();
  private readonly listeners = new Set<() => void>();
  private loaded: Slots | undefined;

  private constructor(host: KeychainHost) {
    this.host = host;
  }

  /** Reads nothing until it is asked, since most starts of the worker need no key. */
  static async open(host: KeychainHost): Promise<Keychain> {
    return new Keychain(host);
  }

  /** In the order in which they were first saved. */
  async list(): Promise<SavedKey[]> {
    return (await this.records()).filter(isSaved);
  }

  /** Every saved key with its secret, and the tombstones of removed ones. */
  records(): Promise<KeyRecord[]> {
    return this.queue.run(async () => (await this.load()).flatMap((record) => record ?? []));
  }

  /** How many records cannot be read. Everything else passes over them. */
  damaged(): Promise<number> {
    return this.queue.run(async () => (await this.load()).filter((record) => record === undefined).length);
  }

  forgetDamaged(): Promise<void> {
    return this.queue.run(async () => this.write((await this.load()).map((record) => record ?? null)));
  }

  async save(named: NamedKey): Promise<SavedKey> {
    return (await this.saveAll([named]))[0] as SavedKey;
  }

  /** Saves all or none. A key that is there already keeps its name and mark, and gains whatever it lacked. */
  async saveAll(keys: NamedKey[]): Promise<SavedKey[]> {
    const ids = keys.map(({ key }) => keyId(key));
    const records = await this.change((draft) => {
      for (const { key, name } of keys) {
        const id = keyId(key);
        const old = draft.get(id);
        const record: KeyRecord = isSaved(old)
          ? { ...old, key: joinKeys(old.key, key), name: old.name || cleanName(name) }
          : { version: 1, id, key, name: cleanName(name), checked: false, changedAt: 0 };
        if (!isSame(old, record)) draft.set(id, { ...record, changedAt: this.after(old) });
      }
      if ([...draft.values()].filter(isSaved).length > MAX_SAVED_KEYS) throw new Fault('keychain-full');
    });
    return ids.map((id) => records.get(id) as SavedKey);
  }

  async edit(id: string, changes: { name: string } | { checked: boolean }): Promise<void> {
    await this.change((draft) => {
      const old = draft.get(id);
      if (!isSaved(old)) throw new Fault('key-gone');
      const edited = { ...old, ...changes };
      draft.set(id, { ...edited, name: cleanName(edited.name), changedAt: this.after(old) });
    });
  }

  async remove(id: string): Promise<void> {
    await this.change((draft) => {
      const old = draft.get(id);
      if (isSaved(old)) draft.set(id, { version: 1, id, key: null, changedAt: this.after(old) });
    });
  }

  /** Takes the untrusted `records` of another device or a backup, and leaves out those that do not parse. */
  async merge(records: unknown[]): Promise<void> {
    await this.change((draft) => {
      for (const value of records.slice(0, MAX_RECORDS)) {
        const record = parseRecord(value);
        if (!record || (!draft.has(record.id) && draft.size >= MAX_RECORDS)) continue;
        draft.set(record.id, mergeRecords(draft.get(record.id), record));
      }
    });
  }

  /** Calls `listener` once a change is on disk, and never for a merge that brought nothing new. Gives its undoing. */
  onChange(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** A change made here outranks the one that it replaces, even if that came from a clock that runs ahead. */
  private after(old: KeyRecord | undefined): number {
    return Math.max(Math.floor(this.host.clock.now()), (old?.changedAt ?? 0) + 1);
  }

  private async load(): Promise<Slots> {
    this.loaded ??= await readSlots(this.host.store);
    return this.loaded;
  }

  private async write(slots: Slots): Promise<void> {
    if (!(await writeSlots(this.host.store, await this.load(), slots))) return;
    this.loaded = slots;
    for (const listener of this.listeners) listener();
  }

  private change(edit: (draft: Map<string, KeyRecord>) => void): Promise<Records> {
    return this.queue.run(async () => {
      const slots = await this.load();
      const before = new Map(slots.flatMap((record) => (record ? [[record.id, record] as const] : [])));
      const draft = new Map(before);
      edit(draft);
      const latest = (old: KeyRecord): KeyRecord | undefined =>
        isSame(draft.get(old.id), old) ? old : draft.get(old.id);
      const added = [...draft.values()].filter(({ id }) => !before.has(id));
      await this.write([...slots.map((old) => old && latest(old)), ...added]);
      return draft;
    });
  }
}
