import { schnorr } from '@noble/curves/secp256k1.js';
import { hexToBytes } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { eventId, eventSchema, type NostrEvent } from '../../nostr/event.ts';
import { type Check, type Finding, type Format, Unreadable } from '../format.ts';
import { jsonObject } from '../jose.ts';
import { marginOf, readingsOf } from '../readings.ts';
import { broughtSigner } from '../signers.ts';
import { fromSeconds, timeCaveats } from '../times.ts';
import type { Detail } from '../verdict.ts';

/** The members as written. Of two with one name a parser keeps the last, and a reader sees the first. */
const countMembers = (json: string): number =>
  json
    .replace(/\\./g, '')
    .replace(/"[^"]*"/g, '')
    .split(':').length - 1;

function detailsOf(event: NostrEvent, members: Record<string, unknown>): Detail[] {
  const extra = Object.keys(members).filter((name) => !Object.hasOwn(eventSchema.entries, name));
  return [
    { name: 'kind', value: String(event.kind), signed: true },
    ...(event.tags.length > 0 ? [{ name: 'tags', value: JSON.stringify(event.tags), signed: true } as const] : []),
    ...(extra.length > 0 ? [{ name: 'other-fields', value: extra.join(', '), signed: false } as const] : []),
  ];
}

async function checkBlock(block: string, check: Check): Promise<Finding> {
  if (!block.endsWith('}')) throw new Unreadable('cut-off');
  let finding: Finding = { outcome: 'cannot-check', obstacle: 'malformed' };
  for (const { text, repairs } of readingsOf(block, marginOf(block), true)) {
    const members = jsonObject(text);
    const parsed = v.safeParse(eventSchema, members);
    if (!members || !parsed.success || countMembers(text) !== Object.keys(members).length) continue;
    const event = parsed.output;
    finding = { outcome: 'mismatch' };
    if (eventId(event) !== event.id) continue;
    const point = hexToBytes(event.pubkey);
    if (!schnorr.verify(hexToBytes(event.sig), hexToBytes(event.id), point)) break;
    // NIP-40.
    const expiry = event.tags.find(([name, value = '']) => name === 'expiration' && /^\d{1,12}$/.test(value));
    const expiresAt = fromSeconds(expiry && Number(expiry[1]));
    const details = detailsOf(event, members);
    const unsigned = details.some(({ signed }) => !signed);
    return {
      outcome: 'valid',
      signer: await broughtSigner({ type: 'nostr', point }, check),
      text: event.content,
      signedAt: fromSeconds(event.created_at),
      expiresAt,
      caveats: [...timeCaveats(null, expiresAt, check), ...(unsigned ? (['unsigned-fields'] as const) : [])],
      repairs,
      details,
    };
  }
  return finding;
}

export const nostr: Format = { checkBlock };
