import { historyText } from '../support/long-history.ts';
import { type Benchmark, median } from './benchmark.ts';
import { closeProfiles, LONG, type Profile, profileWith } from './long-profiles.ts';
import { timeScreen } from './time-screen.ts';

const SHORT = 1000;
const SHOWN = 50;
const ROUNDS = 15;

export function timeOpening(profile: Profile): Promise<number> {
  const rows = { selector: '[role=log] .text', count: SHOWN, last: historyText(profile.length - 1) };
  return timeScreen(profile, `#/group/${profile.group}`, rows);
}

function describe({ profile: { length, joinMs }, times }: { profile: Profile; times: number[] }): string {
  const spread = `${Math.min(...times).toFixed(0)} to ${Math.max(...times).toFixed(0)} ms`;
  return `${length.toLocaleString('en')} messages: joined in ${(joinMs / 1000).toFixed(1)} s, opened in ${spread}`;
}

export const openLongHistory: Benchmark = {
  name: 'open-long-history',
  unit: 'ms',
  target: 1.5,
  tidy: closeProfiles,
  async run() {
    const short = { profile: await profileWith(SHORT), times: [] as number[] };
    const long = { profile: await profileWith(LONG), times: [] as number[] };
    const both = [short, long];
    // The first opening also pays for the browser's start.
    for (const { profile } of both) await timeOpening(profile);
    for (let round = 0; round < ROUNDS; round++) {
      for (const { profile, times } of round % 2 ? both.toReversed() : both) times.push(await timeOpening(profile));
    }
    return { ours: median(long.times), baseline: median(short.times), notes: both.map(describe) };
  },
};
