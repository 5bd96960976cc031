import { expect, test, vi } from 'vitest';
import { wordsOf } from '../../background/notifications/words.ts';
import { namesakesAmong } from '../../popup/people/namesakes.ts';

vi.mock('webextension-polyfill', async () => {
  const { getMessage } = await import('./english.ts');
  vi.stubGlobal('navigator', { language: 'en-GB' });
  return { default: { i18n: { getMessage } } };
});

function flagged(...names) {
  const people = names.map((name, index) => ({ name, address: String(index) }));
  return people.filter(namesakesAmong([...people, ...people])).map(({ name }) => name);
}

test.each([
  ['nothing', 'Ann', 'Ann'],
  ['case', 'Ann', 'aNN'],
  ['case in Greek', 'Ελένη', 'ΕΛΕΝΗ'],
  ['spacing', 'Ann Lee', 'Ann\u00a0 Lee'],
  ['invisible characters', 'Ann', 'A\u200bn\u3164n\u2800\ufe0f'],
  ['width', 'Ann', 'Ａｎｎ'],
  ['Cyrillic letters', 'Peter', '\u0420\u0435t\u0435r'],
  ['Greek letters', 'Nova', '\u039d\u03bf\u03bda'],
  ['digits and strokes', 'Ilona Marsh', 'l10na rnarsh'],
])('names that differ by %s are told apart', (_, one, other) => {
  expect(flagged(one, 'Bob', other)).toEqual([one, other]);
});

test('so are the app’s own words and an invisible name, but no ordinary names', () => {
  const odd = ['You', 'Y\u043eu', 'admin', '\u3164'];
  expect(flagged(...odd, 'Ann', 'Anna', 'Young', '李明', '李朋', 'राम', 'रमा', 'Иван', 'Инна')).toEqual(odd);
});

test('in a notification, a name or text can hold no markup, add no line and reorder nothing', () => {
  const latest = { group: 'R&D', channel: 'news', author: '\u202eEve\nAnn', text: '<a href="x">&lt;&#60;</a>' };
  expect(wordsOf({ id: 'summary', count: 2, latest })).toEqual({
    title: 'R&D #news (2 new)',
    message: 'Eve Ann: \u2068＜a href="x">＆lt;＆#60;＜/a>\u2069',
  });
  const direct = { group: null, channel: '', author: 'Ann', text: 'Hello' };
  expect(wordsOf({ id: 'summary', count: 1, latest: direct })).toEqual({ title: 'Ann', message: 'Hello' });
});
