import type { FoundBlock } from './find.ts';

const TOKEN = /(?<![\w-])(e[wy][\w-]{13}[\w-]*)\.\s?[\w-]+(?:\.(?:\s(?=[\w-]{40}))?[\w-]*)?/g;
/** A comment ends where the next signature starts, so that no stretch is scanned twice. */
const COMMENT = String.raw`trusted\scomment:(?:(?!untrusted\scomment:).){0,8200}?(?:[\r\n][\s>]{0,40}| )`;
const MINISIGN = new RegExp(String.raw`un${COMMENT}(R[WU][Q-T][\w+/=]+)(?:[\s>]{1,40}${COMMENT}[\w+/]{86}==)?`, 'g');
const PUBLIC_KEY =
  /(?<![\w+/-])(?:(?:sk-)?(?:ssh-(?:ed25519|rsa)|ecdsa-sha2-nistp\d{3})(?:@openssh\.com)?\sAAAA[\w+/=]{60}[\w+/=]*|npub1[a-z\d]{58}|RW[Q-T][\w+/]{53})(?![\w+/=])/g;
const LABELLED_SIGNATURE = /Signature:\s{0,9}[G-K][\w+/]{86}=/g;
const EVENT_START = /\{[\s>]{0,80}(["“”])\w{1,20}["”]/g;

function namesAlgorithm(header: string): boolean {
  // No base64 has such a length, and `atob` is slow to throw.
  return header.length % 4 !== 1 && atob(header.replace(/-/g, '+').replace(/_/g, '/')).includes('"alg"');
}

/** Where an event's JSON stops: at its closing brace, or at the first thing that no event holds. */
function eventEnd(text: string, start: number, quotes: string): number {
  let inString = false;
  let at = start + 1;
  for (; at < text.length; at++) {
    const character = text.charAt(at);
    if (quotes.includes(character)) inString = !inString;
    else if (inString && character === '\\') at++;
    else if ((inString ? '\n' : '{}\\').includes(character)) break;
  }
  return Math.min(at, text.length);
}

function* findEvents(text: string): Generator<FoundBlock | undefined> {
  let reached = 0;
  for (const { index: start, 1: quote } of text.matchAll(EVENT_START)) {
    yield;
    if (start < reached) continue;
    reached = eventEnd(text, start, quote === '"' ? quote : '“”″');
    const json = text.slice(start, reached);
    if (!/pubkey\W{3,9}[\da-f]{64}/.test(json)) continue;
    if (text[reached] !== '}') {
      if (/created_at\W{2,9}\d+,/.test(json) && text[reached] !== '{') {
        yield { format: 'nostr', start, end: Math.min(reached, start + 1000), cutOff: true };
      }
    } else if (/sig\W{3,9}[\da-f]{128}/.test(json)) yield { format: 'nostr', start, end: reached + 1 };
  }
}

/** Bitcoin's plainest layout: `Message:` and `Address:` in either order, then `Signature:`. */
function* findLabelled(text: string): Generator<FoundBlock | undefined> {
  let reached = 0;
  for (const { index, 0: whole } of text.matchAll(LABELLED_SIGNATURE)) {
    const from = Math.max(reached, index - 4000);
    const before = text.slice(from, index);
    const first = Math.min(before.lastIndexOf('Message:'), before.lastIndexOf('Address:'));
    reached = index + whole.length;
    yield first < 0 ? undefined : { format: 'bitcoin', start: from + first, end: reached };
  }
}

/** Yields nothing where the work may be interrupted. */
export function* findUnarmored(text: string): Generator<FoundBlock | undefined> {
  for (const { index: start, 0: whole, 1: header = '' } of text.matchAll(TOKEN)) {
    yield namesAlgorithm(header) ? { format: 'jws', start, end: start + whole.length } : undefined;
  }
  yield;
  for (const { index: start, 0: whole, 1: data = '' } of text.matchAll(MINISIGN)) {
    const end = start + whole.length;
    if (data.length === 56) yield { format: 'public-key', start, end };
    else yield data.length <= 100 ? { format: 'minisign', start, end, signatureAt: start } : undefined;
  }
  yield;
  for (const { index: start, 0: whole } of text.matchAll(PUBLIC_KEY)) {
    yield { format: 'public-key', start, end: start + whole.length };
  }
  yield;
  yield* findEvents(text);
  yield;
  yield* findLabelled(text);
}
