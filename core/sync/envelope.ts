import { concatBytes } from '@noble/hashes/utils.js';
import { base64 } from '@scure/base';
import { encode } from '../codec.ts';
import { CIPHER_OVERHEAD, decrypt, encrypt } from '../crypto/cipher.ts';
import { derive } from '../crypto/hash.ts';
import { Fault } from '../errors.ts';
import type { Outgoing } from '../nostr/connection.ts';
import { eventPublicKey, type NostrEvent, type UnsignedEvent } from '../nostr/event.ts';
import type { Random } from '../ports.ts';
import type { Mailbox } from './mailbox.ts';

const VERSION = 1;
export const MAX_CONTENT_LENGTH = 32 * 1024;
const MAX_PADDED_BYTES = (MAX_CONTENT_LENGTH / 4) * 3 - 1 - CIPHER_OVERHEAD;
/** The first two padded bytes give the payload's length. */
export const MAX_PAYLOAD_BYTES = MAX_PADDED_BYTES - 2;
/** A payload's largest item, leaving room for the list around it. */
export const MAX_ITEM_BYTES = MAX_PAYLOAD_BYTES - 3;

/** 511, 1023, 2047, then steps of 4096: a relay learns only roughly how much was said. */
export function paddedSize(length: number): number {
  const size = [511, 1023, 2047].find((step) => step >= length) ?? Math.ceil(length / 4096) * 4096;
  return Math.min(size, MAX_PADDED_BYTES);
}

/** Whoever copies the content into another event gets one that does not open. */
const boundBytes = (mailbox: Mailbox, event: Pick<UnsignedEvent, 'pubkey' | 'kind' | 'created_at'>): Uint8Array =>
  encode([VERSION, mailbox.tag, event.pubkey, event.kind, event.created_at]);

/** The relay key differs by device and mailbox, so nobody can delete another's events, or link them by it. */
export const relaySecret = (deviceSecret: Uint8Array, tag: string): Uint8Array =>
  derive('relay-key', deviceSecret, tag);

/** Working out a public key would hold up every message, and a device writes to few mailboxes. */
const authors = new WeakMap<Mailbox, { deviceSecret: Uint8Array; secret: Uint8Array; pubkey: string }>();

function authorIn(mailbox: Mailbox, deviceSecret: Uint8Array): { secret: Uint8Array; pubkey: string } {
  const known = authors.get(mailbox);
  if (known?.deviceSecret === deviceSecret) return known;
  const secret = relaySecret(deviceSecret, mailbox.tag);
  const author = { deviceSecret, secret, pubkey: eventPublicKey(secret) };
  authors.set(mailbox, author);
  return author;
}

export function writeEnvelope(
  mailbox: Mailbox,
  kind: number,
  payload: Uint8Array,
  deviceSecret: Uint8Array,
  random: Random,
): Outgoing {
  if (payload.length > MAX_PAYLOAD_BYTES) throw new Fault('too-large', 'envelope');
  const padded = new Uint8Array(paddedSize(payload.length + 2));
  padded.set([payload.length >> 8, payload.length & 0xff]);
  padded.set(payload, 2);
  const { secret, pubkey } = authorIn(mailbox, deviceSecret);
  return {
    secret,
    build(created_at: number): UnsignedEvent {
      const header = { pubkey, kind, created_at };
      const sealed = encrypt(mailbox.key, padded, boundBytes(mailbox, header), random);
      return {
        ...header,
        tags: [['y', mailbox.tag]],
        content: base64.encode(concatBytes(Uint8Array.of(VERSION), sealed)),
      };
    },
  };
}

/**
 * The payload of an event, or the `Fault` that says why there is none. The event's own signature is not
 * checked: its key means nothing here, and the mailbox's key authenticates all that is used.
 */
export function openEnvelope(mailbox: Mailbox, event: NostrEvent): Uint8Array {
  if (event.content.length > MAX_CONTENT_LENGTH) throw new Fault('too-large', 'envelope');
  let data: Uint8Array;
  try {
    data = base64.decode(event.content);
  } catch {
    throw new Fault('malformed', 'not base64');
  }
  if (data[0] !== VERSION) throw new Fault('malformed', 'unknown envelope version');
  const padded = decrypt(mailbox.key, data.subarray(1), boundBytes(mailbox, event));
  if (!padded) throw new Fault('malformed', 'does not decrypt');
  const end = 2 + (padded[0] ?? 0) * 256 + (padded[1] ?? 0);
  if (end > padded.length) throw new Fault('malformed', 'wrong length');
  return padded.subarray(2, end);
}
