import { expect, test, vi } from 'vitest';
import { namesakesAmong } from '../../popup/people/namesakes.ts';

vi.mock('webextension-polyfill', async () => {
  const { getMessage } = await import('./english.ts');
  vi.stubGlobal('navigator', { language: 'en-GB' });
  return { default: { i18n: { getMessage } } };
});

test('a name that is shown backwards is told apart, and one in Hebrew need not be', () => {
  const people = ['Ann', '\u202ennA', 'שרה'].map((name) => ({ name, address: name }));
  expect(people.map(namesakesAmong(people))).toEqual([false, true, false]);
});
