import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { FAULT_CODES } from '../../core/errors.ts';
import { faultSentence } from '../../popup/text/faults.ts';
import { initial, isolate } from '../../popup/text/names.ts';
import { plural } from '../../popup/text/t.ts';
import { briefTime, dayHeading } from '../../popup/text/time.ts';
import { ROOT } from '../../scripts/project.js';
import { english } from './english.ts';

vi.mock('webextension-polyfill', async () => {
  const { getMessage } = await import('./english.ts');
  vi.stubGlobal('navigator', { language: 'en-GB' });
  return { default: { i18n: { getMessage } } };
});

function sourceOf(folder: string) {
  const files = readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' });
  return files
    .flatMap((file) => (/\.tsx?$/.test(file) ? readFileSync(join(ROOT, folder, file), 'utf8') : []))
    .join('\n');
}

const source = ['popup', 'background', 'content'].map(sourceOf).join('\n');
const manifest = readFileSync(join(ROOT, 'manifest.json'), 'utf8');
const captures = (text: string, pattern: RegExp) => Array.from(text.matchAll(pattern), (match) => match[1] ?? '');

describe('the English texts', () => {
  test('hold every key that is asked for', () => {
    const asked = [
      ...captures(source, /\b(?:t|getMessage)\('(\w+)'/g),
      ...captures(source, /\bplural\('(\w+)'/g).flatMap((stem) => [`${stem}_one`, `${stem}_other`]),
      ...captures(manifest, /__MSG_(\w+?)__/g),
    ];
    expect(asked).toContain('yourName');
    expect(asked.filter((key) => !english[key])).toEqual([]);
  });

  test('hold no key that is never used', () => {
    const faults = FAULT_CODES.map((code) => `fault-${code}`.replace(/-(.)/g, (_, letter) => letter.toUpperCase()));
    const used = new Set([...captures(source, /'(\w+)'/g), ...captures(manifest, /__MSG_(\w+?)__/g), ...faults]);
    const families = captures(source, /\bwordsFor\(\s*'(\w+)'/g).map((topic) => `${topic}_`);
    const isUsed = (key) =>
      used.has(key.replace(/_(one|other)$/, '')) || families.some((start) => key.startsWith(start));
    expect(Object.keys(english).filter((key) => !isUsed(key))).toEqual([]);
  });

  test('have a blank exactly where a value is given', () => {
    const hasBlank = (key: string) => english[key]?.message.includes('$1');
    expect(captures(source, /\bt\('(\w+)'\)/g).filter(hasBlank)).toEqual([]);
    expect(captures(source, /\bt\('(\w+)',/g).filter((key) => !hasBlank(key))).toEqual([]);
  });

  test('give each fault a sentence of its own', () => {
    const sentences = FAULT_CODES.map(faultSentence);
    for (const sentence of sentences) expect(sentence).toMatch(/^[A-Z].+\.$/);
    expect(new Set(sentences).size).toBe(FAULT_CODES.length);
  });

  test('use no jargon', () => {
    const jargon = /epoch|crdt|pubkey|roster|nostr(?! event)|envelope/i;
    expect(Object.values(english).filter(({ message }) => jargon.test(message))).toEqual([]);
  });

  test('count in the singular and the plural', () => {
    expect([plural('members', 1), plural('members', 1200)]).toEqual(['1 member', '1,200 members']);
  });
});

describe('what other people supply', () => {
  test('a name cannot reorder the sentence around it', () => {
    expect(isolate('\u2069\u202eEve')).toBe('\u2068Eve\u2069');
  });

  test('an initial is a whole character', () => {
    expect([' émile', '👩‍🌾 Sam', ''].map(initial)).toEqual(['É', '👩‍🌾', '']);
  });

  test('a time beyond the calendar shows as nothing', () => {
    expect([dayHeading(Number.MAX_SAFE_INTEGER), briefTime(Number.MAX_SAFE_INTEGER)]).toEqual(['', '']);
  });
});
