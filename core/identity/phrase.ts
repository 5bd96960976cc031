import { entropyToMnemonic, mnemonicToEntropy, validateMnemonic } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english.js';

export const PHRASE_WORDS = 24;
export const MAX_PHRASE_LENGTH = 2000;
/** The list's words all differ in their first four letters. */
const TELLING_LETTERS = 4;

/** `position` counts from 1. */
export type PhraseProblem =
  | { kind: 'count'; count: number }
  | { kind: 'word'; position: number; typed: string; suggestion: string | null }
  | { kind: 'checksum' };

export type PhraseReading = { phrase: Uint8Array; problem: null } | { phrase: null; problem: PhraseProblem };

export const writePhrase = (phrase: Uint8Array): string[] => entropyToMnemonic(phrase, wordlist).split(' ');

/** Numbered words go by their numbers, since a phrase that was written in columns is often read across. */
function typedWords(text: string): string[] {
  const plain = text
    .slice(0, MAX_PHRASE_LENGTH)
    .normalize('NFKD')
    .replace(/[\p{M}\p{Cf}]/gu, '')
    .toLowerCase();
  const found = [...plain.matchAll(/(?:(\d{1,2})[^\p{L}\d]{0,8})?(\p{L}+)/gu)].map(([, number, word]) => ({
    number: Number(number),
    word: word as string,
  }));
  const sorted = found.toSorted((a, b) => a.number - b.number);
  return (sorted.every(({ number }, index) => number === index + 1) ? sorted : found).map(({ word }) => word);
}

const listed = (typed: string): string | undefined =>
  wordlist.includes(typed) ? typed : wordlist.find((word) => typed.length >= TELLING_LETTERS && word.startsWith(typed));

/** Whether one letter was changed, added or left out, or two were swapped. */
function isSlip(a: string, b: string): boolean {
  if (a === b) return false;
  let same = 0;
  while (a[same] === b[same]) same++;
  const [x, y] = [a.slice(same), b.slice(same)];
  const swapped = x[0] === y[1] && x[1] === y[0] && x.slice(2) === y.slice(2);
  return x.slice(1) === y.slice(1) || x.slice(1) === y || x === y.slice(1) || swapped;
}

const holds = (words: readonly string[]): boolean => validateMnemonic(words.join(' '), wordlist);

/** The near words that make the checksum hold in this place. */
const mendsAt = (words: readonly string[], index: number): string[] =>
  wordlist.filter((word) => isSlip(word, words[index] as string) && holds(words.with(index, word)));

function problemIn(words: readonly string[]): PhraseProblem | null {
  const blame = (index: number, suggestion: string | undefined): PhraseProblem => ({
    kind: 'word',
    position: index + 1,
    typed: words[index] as string,
    suggestion: suggestion ?? null,
  });
  const unknown = words.findIndex((word) => !wordlist.includes(word));
  if (unknown !== -1) {
    return blame(
      unknown,
      mendsAt(words, unknown)[0] ?? wordlist.find((word) => isSlip(word, words[unknown] as string)),
    );
  }
  if (words.length !== PHRASE_WORDS) return { kind: 'count', count: words.length };
  if (holds(words)) return null;
  const [only, ...others] = words.flatMap((_, index) => mendsAt(words, index).map((word) => blame(index, word)));
  return only && others.length === 0 ? only : { kind: 'checksum' };
}

/** Forgives letter case, spacing, punctuation, numbering, and words cut to their first four letters. */
export function readPhrase(text: string): PhraseReading {
  const words = typedWords(text).map((typed) => listed(typed) ?? typed);
  const problem = problemIn(words);
  return problem ? { phrase: null, problem } : { phrase: mnemonicToEntropy(words.join(' '), wordlist), problem };
}
