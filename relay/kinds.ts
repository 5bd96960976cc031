import type { NostrEvent } from '../core/nostr/event.ts';

export type AcceptedKinds = ReadonlySet<number> | 'all';

export function isEphemeral(kind: number): boolean {
  return kind >= 20_000 && kind < 30_000;
}

/** Of the events that share a slot, NIP-01 keeps one. A regular event has no slot. */
export function slotOf({ kind, pubkey, tags }: NostrEvent): string | undefined {
  if (kind === 0 || kind === 3 || (kind >= 10_000 && kind < 20_000)) return JSON.stringify([kind, pubkey]);
  if (kind < 30_000 || kind >= 40_000) return undefined;
  return JSON.stringify([kind, pubkey, tags.find(([name]) => name === 'd')?.[1] ?? '']);
}
