import { expect, test, vi } from 'vitest';
import { findPlaces } from '../../popup/search/places.ts';

vi.mock('webextension-polyfill', async () => {
  const { getMessage } = await import('./english.ts');
  vi.stubGlobal('navigator', { language: 'en-GB' });
  return { default: { i18n: { getMessage } } };
});

const groups = [
  { id: 'a', name: 'Choir', unread: 0 },
  { id: 'b', name: 'Zoë', partner: { name: 'Zoë' }, unread: 2 },
  { id: 'c', name: 'Allotment', unread: 0 },
];
const channels = [
  { group: 'a', id: '', name: '', unread: 0 },
  { group: 'a', id: '1', name: 'Tour', unread: 0 },
  { group: 'a', id: '2', name: 'Last tour', unread: 0, archived: true },
  { group: 'b', id: '', name: '', unread: 2 },
];

test.each([
  ['', ['Zoë', 'Choir', 'General', 'Tour', 'Allotment']],
  ['ZOE', ['Zoë']],
  ['tour', ['Tour', 'Last tour']],
  ['gen cho', ['General']],
  ['lot', ['Allotment']],
  ['?', []],
])('the switcher, given "%s", offers %j', (query, names) => {
  expect(findPlaces(groups, channels, query).map(({ name }) => name)).toEqual(names);
});
