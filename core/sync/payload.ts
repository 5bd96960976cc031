import * as v from 'valibot';
import { decode, encode, type Id, listField, parse } from '../codec.ts';
import { unlessFault } from '../errors.ts';
import { type Notice, noticeSchema } from '../group/entering.ts';
import { type Seal, sealSchema } from '../keys/seals.ts';
import type { Entry } from '../log/entry.ts';
import { readRun, runSchema } from '../log/run.ts';
import { MAX_ITEM_BYTES } from './envelope.ts';
import { type Signed, signedSchema } from './signal.ts';

const MAX_ITEMS = 256;

const itemSchema = v.variant('type', [runSchema, sealSchema, noticeSchema, signedSchema]);
export type Item = v.InferInput<typeof itemSchema>;

/** What some payloads held. None of it has been checked for more than its shape. */
export interface Delivery {
  entries: Entry[];
  seals: Seal[];
  notices: Notice[];
  signals: Signed[];
}

export const emptyDelivery = (): Delivery => ({ entries: [], seals: [], notices: [], signals: [] });

/** An item that cannot be read is passed over, since a later release may have written it. Throws a `Fault`. */
export function readPayload(payload: Uint8Array, group: Id): Delivery {
  const delivery = emptyDelivery();
  for (const raw of decode(listField(v.unknown(), MAX_ITEMS), payload)) {
    const item = unlessFault(() => parse(itemSchema, raw));
    if (item?.type === 'run') delivery.entries.push(...(unlessFault(() => readRun(item, group)) ?? []));
    else if (item?.type === 'seal') delivery.seals.push(item);
    else if (item?.type === 'notice') delivery.notices.push(item);
    else if (item) delivery.signals.push(item);
  }
  return delivery;
}

/** Keeps the order, and starts a new batch whenever the next item would not fit one payload. */
export function toBatches<T>(things: readonly T[], itemOf: (thing: T) => Item): { things: T[]; payload: Uint8Array }[] {
  const batches: { things: T[]; items: Item[]; size: number }[] = [];
  for (const thing of things) {
    const item = itemOf(thing);
    const size = encode(item).length;
    const batch = batches.at(-1);
    if (batch && batch.size + size <= MAX_ITEM_BYTES && batch.items.length < MAX_ITEMS) {
      batch.things.push(thing);
      batch.items.push(item);
      batch.size += size;
    } else batches.push({ things: [thing], items: [item], size });
  }
  return batches.map(({ things: own, items }) => ({ things: own, payload: encode(items) }));
}
