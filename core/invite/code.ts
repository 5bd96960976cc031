import { bytesToHex, concatBytes, hexToBytes } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { bytesField, decode, encode, type Id, idBytes, idField } from '../codec.ts';
import { Fault, type FaultCode, unlessFault } from '../errors.ts';
import { relaysField } from '../roster/acts.ts';
import { MAX_CODE_LENGTH, spell, unspell } from './spelling.ts';

export const INVITE_SECRET_BYTES = 24;
export const MARK_BYTES = 16;
const VERSION = 1;
const START = 'coterie:';
/** Crockford's alphabet has no `u`, so this marks the end even when words follow with no space between. */
const END = 'uu';
const MAX_CANDIDATES = 20;

export interface InviteCode {
  group: Id;
  /** The start of the invite's id, in hex. Its key would not do: any member can write another invite with that. */
  mark: string;
  secret: Uint8Array;
  relays: readonly string[];
}

export const markOf = (invite: Id): string => invite.slice(0, MARK_BYTES * 2);

const markField = v.pipe(bytesField(MARK_BYTES), v.transform(bytesToHex));
const payloadSchema = v.tuple([idField, markField, bytesField(INVITE_SECRET_BYTES), relaysField]);

export function writeInviteCode({ group, mark, secret, relays }: InviteCode): string {
  const data = concatBytes(Uint8Array.of(VERSION), encode([idBytes(group), hexToBytes(mark), secret, relays]));
  return START + spell('invite-checksum', data) + END;
}

const checked = (letters: string): Uint8Array | undefined => unspell('invite-checksum', letters);

/** `text` starts after `coterie:`. All but letters and digits is dropped: line breaks, quote marks, hyphens. */
function readCandidate(text: string): InviteCode | FaultCode {
  const letters = text.replace(/[^a-z0-9]/g, '').slice(0, MAX_CODE_LENGTH);
  const end = letters.indexOf(END);
  if (end === -1) {
    const word = /[a-z0-9]*/.exec(text.trimStart())?.[0] ?? '';
    if (checked(word.slice(0, -END.length))) return 'invite-mistyped';
    return /^(?:[0o]|$)/.test(letters) ? 'invite-cut-off' : 'invite-missing';
  }
  const data = checked(letters.slice(0, end));
  if (!data) return 'invite-mistyped';
  if (data[0] !== VERSION) return 'invite-newer';
  const payload = unlessFault(() => decode(payloadSchema, data.subarray(1)));
  return payload ? { group: payload[0], mark: payload[1], secret: payload[2], relays: payload[3] } : 'invite-mistyped';
}

/** Finds the code in pasted text. Throws the `invite-…` fault that says what is wrong with it. */
export function readInviteCode(pasted: string): InviteCode {
  // A character at a time: normalising a whole text sorts each run of accents, in quadratic time.
  const text = pasted.replace(/\P{ASCII}/gu, (character) => character.normalize('NFKC')).toLowerCase();
  const start = new RegExp([...START].join('[\\s>\\p{Cf}\\p{M}-]*'), 'u');
  const results = text.split(start).slice(1).slice(-MAX_CANDIDATES).map(readCandidate);
  const code = results.find((result) => typeof result !== 'string');
  if (code) return code;
  // Words around a code can look like the start of another, so a whole code's fault comes first.
  const fault = (['invite-newer', 'invite-mistyped', 'invite-cut-off'] as const).find((own) => results.includes(own));
  if (fault) throw new Fault(fault);
  // The end of a code with no start: the start was lost, or was not spelt right.
  const word = text.split(/[^a-z0-9:]+/).find((candidate) => candidate.length > 20 && candidate.endsWith(END));
  if (!word) throw new Fault('invite-missing');
  const whole = checked(word.slice(START.length, MAX_CODE_LENGTH).slice(0, -END.length));
  throw new Fault(whole ? 'invite-mistyped' : 'invite-cut-off');
}
