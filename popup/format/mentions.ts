/** Finds "@Name" in a text. Of two names that both fit, the longer does. */

export interface Mention<Named> {
  start: number;
  end: number;
  people: Named[];
}

const WORD = /[\p{L}\p{N}]/u;
/** These scripts put no space between a name and the next word. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]/u;

export const joinsWord = (character: string | undefined): boolean =>
  character !== undefined && WORD.test(character) && !UNSPACED.test(character);

export function findMentions<Named extends { name: string }>(text: string, people: readonly Named[]): Mention<Named>[] {
  const found: Mention<Named>[] = [];
  for (let start = people.length > 0 ? text.indexOf('@') : -1; start >= 0; ) {
    const fitting = joinsWord(text[start - 1])
      ? []
      : people.filter(
          ({ name }) => name && text.startsWith(name, start + 1) && !joinsWord(text[start + 1 + name.length]),
        );
    const length = fitting.reduce((longest, { name }) => Math.max(longest, name.length), 0);
    const end = start + 1 + length;
    if (length > 0) found.push({ start, end, people: fitting.filter(({ name }) => name.length === length) });
    start = text.indexOf('@', end);
  }
  return found;
}
