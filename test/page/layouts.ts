import { escaped, pre } from './site.ts';

export const ADDRESS = 'https://example.org/releases/2.4/notes';

/** It has all that sites like to change: an address, an emoji, two spaces, a blank line and a leading dash. */
export const NOTICE = `Pay 100 coins.  Thanks \u{1f389}\n\n- Notes: ${ADDRESS}\nThat's all.\n`;

const eachLine = (block: string, draw: (line: string, number: number) => string) =>
  block
    .split('\n')
    .map((line, index) => draw(escaped(line), index + 1))
    .join('');
const keepingSpaces = (line: string) => line.replaceAll('  ', '&nbsp; ');
const paragraphs = (block: string, lineEnd: string) =>
  escaped(block)
    .split('\n\n')
    .map((paragraph) => `<p>${paragraph.replaceAll('\n', lineEnd)}</p>\n`)
    .join('');
const linked = (block: string, label: string) => pre(block).replace(ADDRESS, `<a href="${ADDRESS}">${label}</a>`);

/** How sites show a block. */
export const LAYOUTS: Record<string, (block: string) => string> = {
  'br lines': (block) => `<div>\n${eachLine(block, (line) => `    ${keepingSpaces(line)}<br>\n`)}</div>`,
  'paragraphs with br': (block) => paragraphs(block, '<br>\n'),
  'paragraphs whose line ends are only in the source': (block) => paragraphs(block, '\n'),
  'a paragraph a line': (block) => eachLine(block, (line) => `<p>${keepingSpaces(line) || '<br>'}</p>`),
  'a div a line, in a quoted reply': (block) =>
    `<blockquote>${eachLine(block, (line) => `<div>${keepingSpaces(line) || '<br>'}</div>`)}</blockquote>`,
  'table rows with line numbers': (block) =>
    `<table>${eachLine(block, (line, n) => `<tr>\n<td>${n}</td>\n<td style="white-space:pre">${line}</td></tr>`)}</table>`,
  'highlighted code with line numbers': (block) =>
    `<pre><code>${eachLine(block, (line, n) => `<span style="user-select:none">${n} </span>${line.replace(/[A-Z]{1,3}/g, '<b>$&</b>')}\n`)}</code></pre>`,
  'generated line numbers': (block) =>
    `<style>.n::before{content:counter(n);counter-increment:n}</style><pre>${eachLine(block, (line) => `<span class="n">${line}</span>\n`)}</pre>`,
  'line numbers from an attribute': (block) =>
    `<style>.a::before{content:attr(data-line)}</style><pre>${eachLine(block, (line, n) => `<span class="a" data-line="${n}">${line}</span>\n`)}</pre>`,
  'a numbered list': (block) => `<ol>${eachLine(block, (line) => `<li>${keepingSpaces(line) || '<br>'}</li>`)}</ol>`,
  'quoting with >': (block) => pre(`They wrote:\n${block.replace(/^/gm, '> ')}\nI agree.`),
  indentation: (block) => pre(block.replace(/^/gm, '    ')),
  'typographic dashes': (block) => pre(block.replaceAll('-----', '\u2014\u2013')),
  'a linked address': (block) => linked(block, ADDRESS),
  'a shortened address': (block) => linked(block, 'example.org/releases/\u2026'),
  'an emoji as an image': (block) =>
    pre(block).replace('\u{1f389}', '<img alt="\u{1f389}" style="display:inline-block;width:16px;height:16px">'),
};

const LAST_LINE = "That's all.\n";

/** Ways to make a valid block read as something else, with the warning that each must get. */
export const DISGUISES: [string, string, string][] = [
  ['hidden', '100', '1<span hidden>00</span>'],
  ['hidden', '100', '1<span style="font-size:0">00</span>'],
  ['hidden', '100', '1<span style="color:transparent">00</span>'],
  ['hidden', '100', '1<span style="position:relative;left:-999px">00</span>'],
  ['generated', '100', '<span class="more">100</span>'],
  ['generated', '100', '<span class="digit">100</span>'],
  ['generated', '100', '100<input value="000">'],
  ['generated', '100', '<img alt="100" width="30" height="12">'],
  ['hidden', '100', '1<details style="display:inline">00</details>'],
  ['hidden', '100', '<del>100</del>'],
  ['hidden', '100', '1<span style="display:inline-flex;width:0;overflow:hidden">00</span>'],
  ['generated', 'That', '<span style="user-select:none">9</span>That'],
  ['generated', LAST_LINE, `<table><tr><td></td><td>9</td><td>${LAST_LINE.trim()}</td></tr></table>`],
  ['generated', LAST_LINE, `<ol start="9"><li>${LAST_LINE.trim()}</li></ol>`],
  ['generated', '.', '<img alt="." width="16" height="16">'],
  ['generated', '\u{1f389}', '<img alt="\u{1f389}" style="display:inline-block;width:200px;height:16px">'],
  ['link', ADDRESS, `<a href="${ADDRESS.replace('https', 'http')}">${ADDRESS}</a>`],
  ['direction', '100', '<bdo dir="rtl">100</bdo>'],
  ['link', ADDRESS, `<a href="https://example.com/">${ADDRESS}</a>`],
];

/** The same, for what passes as line numbers: each has something on every line, or as many as there are lines. */
export const FALSE_NUMBERS: ((block: string) => string)[] = [
  (block) => LAYOUTS['table rows with line numbers'](block).replace('<td>4</td>', '<td>9</td>'),
  (block) => `<pre>${eachLine(block, (line) => `<span class="not">${line}</span>\n`)}</pre>`,
  (block) => LAYOUTS['line numbers from an attribute'](block).replace('data-line="4"', 'data-line="Never"'),
];

/** Words in a link that passes for a shortened one. */
export const STUFFED_LINKS = [
  'example.org/releases/... ... is hacked',
  `${ADDRESS.slice(8)}${' '.repeat(2000)}is hacked`,
].map((label) => (block: string) => linked(block, label));

export const DISGUISE_STYLES = `<style>.more::after{content:" thousand"} .digit::before{content:"9"}
  .not::before{content:counter(a) " NOT " counter(a)}</style>`;
