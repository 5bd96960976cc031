import fc from 'fast-check';
import { expect, test } from 'vitest';
import { excerptAround } from '../../core/search/excerpt.ts';
import { featuresOf, makeFilter, mayHold } from '../../core/search/filter.ts';
import { matches, wordsOf } from '../../core/search/words.ts';

const marked = (text, query) =>
  excerptAround(text, wordsOf(query))
    .map((piece, index) => (index % 2 ? `[${piece}]` : piece))
    .join('');
const passes = (text, query) => mayHold(makeFilter(featuresOf(wordsOf(text))), featuresOf(wordsOf(query)));

test.each([
  ['CAFE', 'Un [café] noir'],
  ['café', 'Un [cafe\u0301] noir'],
  ['noir un', '[Un] café [noir]'],
  ['strasse', 'Die [Straße]'],
  ['lodz', '[Łódź]'],
  ['istanbul', '[İSTANBUL]'],
  ['ΟΔΟΣ', 'η [οδός]'],
  ['ежик', '[Ёжик]'],
  ['tieng viet', '[Tiếng] [Việt]'],
  ['שלום', '[שָׁלוֹם]'],
  ['محمد', '[مُحَمَّد]'],
  ['file', '[ﬁle]'],
  ['abc', '[ＡＢＣ]'],
  ['budg', 'the_[budg]et-2030.pdf'],
  ['internationalisation', '[Internationalisation]s'],
  ['北京', '我们明天去[北京]开会'],
  ['京', '我们明天去北[京]开会'],
  ['wifi', '请问[WiFi]密码'],
  ['東京タワー', '明日は[東京タワー]へ'],
  ['がいど', 'この[ｶﾞｲﾄﾞ]です'],
  ['ข้าว', 'ฉันกิน[ข้าว]แล้ว'],
  ['학교', '[학교]에 갑니다'],
  ['학교', '[학교]에'.normalize('NFD')],
  ['🎂', 'Happy birthday[🎂]'],
])('%s finds %s', (query, expected) => {
  const text = expected.replace(/[[\]]/g, '');
  expect([matches(text, wordsOf(query)), passes(text, query), marked(text, query)]).toEqual([true, true, expected]);
});

test.each([
  ['art', 'a party'],
  ['red house', 'a red door'],
  ['京北', '我们去北京'],
  ['かき', 'かぎ'],
  ['ข้าว', 'ขาว'],
  ['하', '학교'],
  ['काम', 'कम'],
])('%s does not find %s', (query, text) => {
  expect(matches(text, wordsOf(query))).toBe(false);
});

test('an excerpt is one short line that begins at a word shortly before the hit', () => {
  const excerpt = marked(`${'before\n'.repeat(500)}needle ${'after '.repeat(500)}`, 'needle');
  expect(excerpt).toMatch(/^…(before ){4}\[needle\] (after )+a\w*…$/);
  expect(excerpt.length).toBeLessThan(170);
});

test('a filter of many texts lets through whatever one of them matches, in any script', () => {
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string({ unit: fc.constantFrom(...'aÉß 北京𠮷カﾞ학ข้\u0301🎂-') }),
  );
  let matched = 0;
  fc.assert(
    fc.property(text, text, fc.nat(12), fc.nat(12), (one, other, from, length) => {
      const query = [...one].slice(from, from + length).join('');
      if (wordsOf(query).length === 0 || !matches(one, wordsOf(query))) return;
      matched++;
      expect(passes(`${other}\n${one}\n${other}`, query)).toBe(true);
    }),
    { numRuns: 2000, seed: 1 },
  );
  expect(matched).toBeGreaterThan(100);
});

test('a filter stops nearly all words that it lacks', () => {
  const word = (n) => (n * 7919).toString(36);
  const filter = makeFilter(featuresOf(Array.from({ length: 500 }, (_, n) => word(n + 10_000))));
  const absent = Array.from({ length: 2000 }, (_, n) => word(n + 20_000));
  expect(absent.filter((term) => mayHold(filter, featuresOf([term]))).length).toBeLessThan(40);
});
