import { COMMON_WORD, historyText, RARE_WORD } from '../support/long-history.ts';
import { type Benchmark, median } from './benchmark.ts';
import { closeProfiles, LONG, profileWith } from './long-profiles.ts';
import { timeOpening } from './open-long-history.ts';
import { timeScreen } from './time-screen.ts';

const ROUNDS = 5;
const PAGE_HITS = 30;

/** The first page has `count` hits, of which the last is the message at `index`. */
const searchFor = (name: string, query: string, count: number, index: number): Benchmark => ({
  name,
  unit: 'ms',
  target: 10,
  tidy: closeProfiles,
  async run() {
    const profile = await profileWith(LONG);
    const rows = { selector: '.hit .excerpt', count, last: historyText(index), query };
    const [searches, openings]: [number[], number[]] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      openings.push(await timeOpening(profile));
      searches.push(await timeScreen(profile, '#/search', rows));
    }
    const notes = [`${Math.min(...searches).toFixed(0)} to ${Math.max(...searches).toFixed(0)} ms`];
    if (query === RARE_WORD) notes.push(`${profile.firstSearchMs.toFixed(0)} ms the moment that the history had come`);
    return { ours: median(searches), baseline: median(openings), notes };
  },
});

export const searchLongHistory: Benchmark[] = [
  searchFor('search-common-word', COMMON_WORD, PAGE_HITS, LONG - PAGE_HITS),
  searchFor('search-oldest-word', RARE_WORD, 1, 0),
];
