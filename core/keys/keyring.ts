import { concatBytes } from '@noble/hashes/utils.js';
import { type Id, idBytes, toId } from '../codec.ts';
import { decrypt, encrypt } from '../crypto/cipher.ts';
import { derive, hash } from '../crypto/hash.ts';
import type { Random } from '../ports.ts';
import { MAX_OPENED_KEYS } from '../roster/acts.ts';
import { compareNodes, type EpochNode } from '../roster/graph.ts';
import type { Shelf } from '../storage/shelf.ts';

const STORAGE_KEY = 'keys';
const KEY_BYTES = 32;
/** Anyone who knows the group's id can seal junk to a member, so few keys are kept on a seal's word alone. */
const MAX_UNCONFIRMED = 16;

export interface EpochKey {
  commitment: Id;
  secret: Uint8Array;
  /** An epoch entry names or opens it. Until then it is only listened on. */
  confirmed: boolean;
}

export const commitmentOf = (secret: Uint8Array): Id => toId(hash('epoch-commitment', secret));

/** The `opens` field of an epoch entry: earlier keys, under the new one. */
export function wrapKeys(secret: Uint8Array, earlier: readonly EpochKey[], random: Random): Uint8Array {
  const keys = concatBytes(...earlier.slice(-MAX_OPENED_KEYS).map((key) => key.secret));
  return encrypt(derive('epoch-opens', secret), keys, idBytes(commitmentOf(secret)), random);
}

/** The epoch keys that this device holds for one group. */
export class Keyring {
  private readonly shelf: Shelf;
  private readonly keys: Map<Id, EpochKey>;
  /** The commitments that each epoch entry was found to open. */
  private readonly opened = new Map<Id, Id[]>();

  private constructor(shelf: Shelf, keys: EpochKey[]) {
    this.shelf = shelf;
    this.keys = new Map(keys.map((key) => [key.commitment, key]));
  }

  static async open(shelf: Shelf): Promise<Keyring> {
    return new Keyring(shelf, (await shelf.get<EpochKey[]>(STORAGE_KEY)) ?? []);
  }

  get all(): EpochKey[] {
    return [...this.keys.values()];
  }

  of(epoch: EpochNode): EpochKey | undefined {
    return this.keys.get(epoch.act.commitment);
  }

  /** Says whether the key is new. */
  add(secret: Uint8Array, confirmed: boolean): boolean {
    const commitment = commitmentOf(secret);
    const known = this.keys.get(commitment);
    if (known && (known.confirmed || !confirmed)) return false;
    this.keys.set(commitment, { commitment, secret, confirmed });
    const unconfirmed = this.all.filter((key) => !key.confirmed);
    for (const key of unconfirmed.slice(0, -MAX_UNCONFIRMED)) this.keys.delete(key.commitment);
    this.shelf.put(STORAGE_KEY, this.all);
    return !known;
  }

  /** Takes the keys that held keys open. The entries need not be accepted yet: a newcomer reads backwards. */
  unwrap(epochs: readonly { id: Id; commitment: Id; opens?: Uint8Array }[]): void {
    for (let progress = true; progress; ) {
      progress = false;
      for (const { id, commitment, opens } of epochs.toReversed()) {
        const key = this.keys.get(commitment);
        if (!key || this.opened.has(id)) continue;
        this.add(key.secret, true);
        const plain = (opens && decrypt(derive('epoch-opens', key.secret), opens, idBytes(commitment))) ?? [];
        const earlier = Array.from({ length: Math.floor(plain.length / KEY_BYTES) }, (_, index) =>
          Uint8Array.from(plain.slice(index * KEY_BYTES, (index + 1) * KEY_BYTES)),
        );
        this.opened.set(id, earlier.map(commitmentOf));
        for (const secret of earlier) progress = this.add(secret, true) || progress;
      }
    }
  }

  /** The held epochs that no later standing one opens. Between them, they open every key held. */
  roots(epochs: readonly EpochNode[], stands: (epoch: EpochNode) => boolean): EpochNode[] {
    const covered = new Set<Id>();
    const roots: EpochNode[] = [];
    for (const epoch of epochs.toSorted((a, b) => compareNodes(b, a))) {
      if (!this.of(epoch)) continue;
      if (!covered.has(epoch.act.commitment)) roots.push(epoch);
      if (stands(epoch)) for (const commitment of this.opened.get(epoch.id) ?? []) covered.add(commitment);
    }
    return roots.reverse();
  }
}
