/** What counts as a word, and when a text answers a query. It knows nothing of messages. */

/** Accents, and the vowel points of Hebrew and Arabic. Marks that other scripts spell with stay. */
const ACCENTS = String.raw`\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0670\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff`;
/** With those go the Arabic stretching stroke, and what is never drawn. */
const IGNORED = new RegExp(String.raw`(?=\p{M})[${ACCENTS}]|\u0640|\p{DI}`, 'gu');
/** Letters that Unicode does not take apart. */
const PLAIN_LETTERS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  þ: 'th',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  ı: 'i',
  ς: 'σ',
};
const RESPELLED = new RegExp(`[${Object.keys(PLAIN_LETTERS).join('')}ァ-ヶ]`, 'g');
const KATAKANA_OFFSET = 0x60;

/** Scripts with no space between words, or, in Korean, before an ending. */
const UNSPACED = `[${['Han', 'Hira', 'Kana', 'Hang', 'Thai', 'Laoo', 'Khmr', 'Mymr'].map((script) => `\\p{sc=${script}}`).join('')}ー]`;
const WORD = new RegExp(`${UNSPACED}+|(?:(?!${UNSPACED})[\\p{L}\\p{N}\\p{M}])+|\\p{Extended_Pictographic}`, 'gu');
const STARTS_UNSPACED = new RegExp(`^${UNSPACED}`, 'u');
const ASCII = /^[\n -~]*$/;

export type Span = [start: number, end: number];

const respell = (letter: string): string =>
  PLAIN_LETTERS[letter] ?? String.fromCharCode(letter.charCodeAt(0) - KATAKANA_OFFSET);

/** Without case, accents and width, and with katakana as hiragana. */
export function fold(text: string): string {
  if (ASCII.test(text)) return text.toLowerCase();
  return text.normalize('NFKD').toLowerCase().replace(IGNORED, '').normalize('NFC').replace(RESPELLED, respell);
}

export const isUnspaced = (word: string): boolean => STARTS_UNSPACED.test(word);

/** The different words of a text, folded. A run of an unspaced script is one word, and so is an emoji. */
export const wordsOf = (text: string): string[] => [...new Set(fold(text).match(WORD))];

/** Where a term begins a word of a folded text, or in an unspaced script stands anywhere. */
export function findTerm(folded: string, term: string): Span[] {
  if (!folded.includes(term)) return [];
  const spans: Span[] = [];
  if (isUnspaced(term)) {
    for (let at = folded.indexOf(term); at >= 0; at = folded.indexOf(term, at + 1)) spans.push([at, at + term.length]);
  } else {
    for (const { 0: word, index } of folded.matchAll(WORD)) {
      if (word.startsWith(term)) spans.push([index, index + term.length]);
    }
  }
  return spans;
}

/** `terms` are the words of a query. The text must have them all, in any order. */
export function matches(text: string, terms: readonly string[]): boolean {
  const folded = fold(text);
  return terms.every((term) => findTerm(folded, term).length > 0);
}
