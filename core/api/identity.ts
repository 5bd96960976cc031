import * as v from 'valibot';
import { MAX_PHRASE_LENGTH } from '../identity/phrase.ts';
import { MAX_PASTE_LENGTH } from '../limits.ts';
import { id, name, text } from './fields.ts';

export interface DeviceView {
  id: string;
  label: string;
  since: number;
  me: boolean;
}

/** `old` is the browser that has the keys. `waiting`: this user has confirmed, and the other has not. */
export type PairingView = { side: 'old' | 'new' } & (
  | { step: 'code'; code: string; until: number }
  | { step: 'compare' | 'waiting'; words: string[]; label: string }
  | { step: 'linked' | 'ended' | 'expired' }
);

/** What this browser is called in the list of devices. */
const labelled = v.object({ label: name });

export const IDENTITY_REQUESTS = {
  /** From then on the list of groups is kept on the relays, so that the words can bring them back. */
  showPhrase: labelled,
  /** Returns once the phrase is gone from this profile. */
  phraseSaved: v.object({}),
  remindLater: v.object({}),
  recover: v.object({
    ...labelled.entries,
    phrase: text(MAX_PHRASE_LENGTH),
    relay: v.nullable(text(1000)),
    undoAfter: v.nullable(v.pipe(v.number(), v.safeInteger(), v.minValue(0))),
    anyway: v.boolean(),
  }),
  hurryRecovery: v.object({ group: id }),
  /** The user has seen that this member recovered their keys. */
  noteRecovery: v.object({ group: id, member: id }),
  devices: v.object({}),
  offerLink: labelled,
  askLink: v.object({ ...labelled.entries, text: text(MAX_PASTE_LENGTH) }),
  /** Names the words that the user compared, so that no other browser is confirmed in their place. */
  confirmLink: v.object({ words: v.pipe(v.array(text(20)), v.maxLength(24)) }),
  cancelLink: v.object({}),
  /** Takes this browser off the list, and erases it. */
  retire: v.object({}),
} as const;

export interface IdentityValues {
  showPhrase: { words: string[] };
  devices: { devices: DeviceView[]; pairing: PairingView | null };
}

/** Those that do no harm when sent again after the worker has ended. */
export const IDENTITY_REPEATABLE = ['showPhrase', 'phraseSaved', 'remindLater', 'noteRecovery', 'devices'] as const;
