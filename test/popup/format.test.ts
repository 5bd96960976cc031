import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { complete, mentionedIn } from '../../popup/composer/completion.ts';
import { parseFormatting, withoutMarks } from '../../popup/format/parse.ts';

const outline = (parts) =>
  parts
    .map((part) =>
      typeof part === 'string'
        ? part
        : `<${part.tag}${part.href ? ` ${part.href}` : ''}${part.value ?? ''}>${outline(part.children)}</>`,
    )
    .join('');
const shown = (text) => outline(parseFormatting(text) ?? [text]);
const flat = (parts) => parts.flatMap((part) => (typeof part === 'string' ? [] : [part, ...flat(part.children)]));

describe('formatting', () => {
  test.each([
    ['**a** *b* _c_ ~~d~~ `*e*`', '<p><strong>a</> <em>b</> <em>c</> <s>d</> <code>*e*</></>'],
    ['> asked\nanswered', '<blockquote><p>asked</></><p>answered</>'],
    ['- a\n- b\nso', '<ul><li><p>a</></><li><p>b</></></><p>so</>'],
    ['1. a\n3. b', '<ol><li1><p>a</></><li3><p>b</></></>'],
    ['```js\n> x\ny\n```', '<pre>> x\ny</>'],
    ['```rm -r x\nls\n```', '<pre>rm -r x\nls</>'],
    ['See https://example.org/a_b_c.', '<p>See <a https://example.org/a_b_c>https://example.org/a_b_c</>.</>'],
    ['[the map](https://example.org/m)', '<p><a https://example.org/m>the map</> (example.org)</>'],
  ])('shows %j', (text, expected) => {
    expect(shown(text)).toBe(expected);
  });

  test.each([
    '[https://bank.example](https://evil.example)',
    '[https://evil.example.bank.example](https://evil.example)',
    '[https://bank.example@evil.example/](https://bank.example@evil.example/)',
    '[https://bank.example/](https://bank.example/)[evil.example](https://evil.example)',
  ])('names where %s leads', (text) => {
    expect(shown(text)).toMatch(/ \(evil\.example\)<\/>$/);
  });

  test.each([
    '<img src=x onerror=alert(1)> &amp; _',
    '[x](javascript:alert(1))',
    '[x](data:text/html,x)',
    '[x](/popup/index.html)',
    '[x](mailto:bank.example?to=evil)',
    'snake_case_name and 2 * 3 * 4',
    '¯\\_(ツ)_/¯',
    'C:\\Users\\*',
    '2*3*4',
    '+ 5',
    '- 20 euros',
    '# not a heading\n\n\n   spaced -',
    '-',
    `${'>'.repeat(500)} deep`,
  ])('leaves %j as it was typed', (text) => {
    expect(shown(text)).toBe(text);
  });

  test('no direction control can turn a link round', () => {
    expect(shown('\u202e[x\u2069](https://moc.knab.example)')).toBe(
      '<p><a https://moc.knab.example>x</> (moc.knab.example)</>',
    );
  });

  test('a mail link has one receiver, which it shows', () => {
    expect(shown('a@b.example')).toBe('<p><a mailto:a@b.example>a@b.example</></>');
    expect(shown('[a](mailto:a@b.example?bcc=c)')).not.toMatch(/<a [^>]*bcc/);
  });

  test.each(['*a* ', '`a` ', '- a\n', '- - - a\n', '>a\n\n', 'a@b.co ', 'http://a.b '])(
    'a flood of %j stays plain, and fifty do not',
    (unit) => {
      expect(flat(parseFormatting(unit.repeat(50))).length).toBeGreaterThanOrEqual(50);
      for (const count of [450, 16_384 / unit.length]) expect(parseFormatting(unit.repeat(count))).toBeUndefined();
    },
  );

  test('a preview has the words without the marks', () => {
    expect(withoutMarks('**Sunday**, at _ten_:\n- `a`\n- b')).toBe('Sunday, at ten: a b');
  });

  test('makes only known elements and web links, and drops no word', () => {
    const piece = fc.constantFrom(
      '*',
      '**',
      '_',
      '`',
      '```',
      '> ',
      '- ',
      '1. ',
      '\n',
      ' ',
      '![',
      '[',
      '](',
      ')',
      '~~',
      '<b>',
      'https://a.example/',
      'javascript:',
      'Word',
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
        const text = pieces.join('');
        const parts = flat(parseFormatting(text) ?? []);
        for (const { tag, href } of parts) {
          expect(tag).toMatch(/^(?:p|strong|em|s|code|pre|blockquote|ul|ol|li|a)$/);
          if (tag === 'a') expect(href).toMatch(/^(?:https:|mailto:)/);
        }
        if (text.includes('Word') && !/```|\]\(/.test(text)) expect(shown(text)).toContain('Word');
      }),
      { numRuns: 500, seed: 1 },
    );
  });
});

describe('mentions', () => {
  const people = [
    { name: 'Ann', address: 'a' },
    { name: 'Ann Lee', address: 'b' },
    { name: 'Zoë', address: 'c' },
    { name: 'Zoë', address: 'd' },
    { name: '美咲', address: 'e' },
  ];
  const offered = (typed) => complete(typed, people)?.people.map(({ address }) => address);

  test('are completed from any word of a name, whatever its accents', () => {
    expect(['Hi @le', '@zoe', 'ann@le', '@Ann Lee', '@ '].map(offered)).toEqual([
      ['b'],
      ['c', 'd'],
      undefined,
      undefined,
      undefined,
    ]);
  });

  test('a name that is typed out comes before a longer one', () => {
    expect(complete('@ann', people.toReversed())?.people.map(({ name }) => name)).toEqual(['Ann', 'Ann Lee']);
  });

  test('go to the longest name that fits, and to the chosen one of two namesakes', () => {
    expect(mentionedIn('@Ann Lee, @Anna, x@Ann, @美咲さん', people, new Set())).toEqual(['b', 'e']);
    expect(mentionedIn('@Zoë', people, new Set())).toEqual(['c', 'd']);
    expect(mentionedIn('@Zoë', people, new Set(['d']))).toEqual(['d']);
  });
});
