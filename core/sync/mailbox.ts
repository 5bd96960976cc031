import { bytesToHex, concatBytes } from '@noble/hashes/utils.js';
import { type Id, idBytes } from '../codec.ts';
import type { Context } from '../crypto/contexts.ts';
import { derive } from '../crypto/hash.ts';
import type { EpochKey } from '../keys/keyring.ts';

/** Seals are spread over this many mailboxes, so that a member fetches only a share of a rotation. */
const SEAL_BOXES = 8;

/** A place on the relays: the tag that they see, and the key that they do not. */
export interface Mailbox {
  tag: string;
  key: Uint8Array;
}

export function mailboxOf(context: Context, source: Uint8Array): Mailbox {
  const secret = derive(context, source);
  return { tag: bytesToHex(derive('mailbox-tag', secret)), key: derive('mailbox-key', secret) };
}

/** The mailboxes of one group. Each is derived once. */
export class Mailboxes {
  private readonly group: Id;
  private readonly known = new Map<string, Mailbox>();

  constructor(group: Id) {
    this.group = group;
  }

  roster({ commitment, secret }: EpochKey): Mailbox {
    return this.derived('mailbox-roster', commitment, () => secret);
  }

  content({ commitment, secret }: EpochKey): Mailbox {
    return this.derived('mailbox-content', commitment, () => secret);
  }

  /** Members find it by the roster, and a joiner by the code. */
  invite(proofKey: Id): Mailbox {
    return this.derived('mailbox-invite', proofKey, () => idBytes(proofKey));
  }

  seals(address: Id): Mailbox {
    const box = (idBytes(address)[0] as number) % SEAL_BOXES;
    return this.derived('mailbox-seals', String(box), () => Uint8Array.of(box));
  }

  /** Where a member who lacks a key can be heard, whichever keys they have. */
  get lobby(): Mailbox {
    return this.derived('mailbox-lobby', '', () => new Uint8Array(0));
  }

  private derived(context: Context, name: string, source: () => Uint8Array): Mailbox {
    let mailbox = this.known.get(context + name);
    if (!mailbox) {
      mailbox = mailboxOf(context, concatBytes(idBytes(this.group), source()));
      this.known.set(context + name, mailbox);
    }
    return mailbox;
  }
}
