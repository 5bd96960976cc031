import { expect, test } from 'vitest';
import { BURST_MS, Budget, SHARE } from '../../background/pages/budget.ts';
import { siteOfFrame } from '../../background/pages/site.ts';
import { hasHidden } from '../../popup/signed/visible-text.tsx';

test('a tab is served at once until its burst is spent, and then gets its share of the time', async () => {
  let now = 0;
  const rests: number[] = [];
  function after(ms: number, task: () => void) {
    rests.push(ms);
    now += ms;
    task();
    return () => undefined;
  }
  const budget = new Budget({ now: () => now, after });
  const work = () => budget.spend(async () => (now += 1000));
  for (let count = 0; count < 40; count++) await work();
  expect(rests.slice(0, BURST_MS / 1000)).toEqual(Array(BURST_MS / 1000).fill(0));
  expect(rests.slice(-10)).toEqual(Array(10).fill(1000 / SHARE - 1000));
});

test("a frame with no site of its own is of its tab's", () => {
  const tab = { url: 'https://forum.example/post' };
  const siteOf = (url: string) => siteOfFrame({ origin: 'null', url, frameId: 3, tab } as never);
  expect(['data:text/html,a', 'about:srcdoc', 'https://other.example/'].map(siteOf)).toEqual([
    'forum.example',
    'forum.example',
    'other.example',
  ]);
});

test('the details show a hair space by its code', () => {
  expect(['a\u200ab', 'a\u2006b', 'a b'].map(hasHidden)).toEqual([true, true, false]);
});
