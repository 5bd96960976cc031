import fc from 'fast-check';
import { expect, test } from 'vitest';
import { timeComplaint } from '../../core/nostr/offset-search.ts';
import { RelayClock } from '../../core/nostr/relay-clock.ts';
import { forAll } from './support/property.ts';

const NOW = 1_800_000_000;
const DAY = 86_400;

const clockOff = (seconds: number) => new RelayClock({ now: () => (NOW + seconds) * 1000 });

/** Stamps until a relay takes one within its window, and says how many it refused. */
function refusalsBefore(clock: RelayClock, behind: number, ahead: number, vague = false): number {
  for (let refusals = 0; refusals < 300; refusals++) {
    const stamp = clock.stamp();
    const complaint = stamp.seconds > NOW + ahead ? 'ahead' : stamp.seconds < NOW - behind && 'behind';
    if (!complaint) {
      clock.accepted(stamp);
      return refusals;
    }
    clock.refused(stamp, vague ? 'unsure' : complaint);
  }
  return Infinity;
}

test.each([
  ['invalid: created_at too late', 'ahead'],
  ['invalid: created_at is more than 900 seconds in the future', 'ahead'],
  ['invalid: created_at too early', 'behind'],
  ['invalid: event too old', 'behind'],
  ['invalid: event creation date is too far off from the current time', 'unsure'],
  ['invalid: the created_at should be within 10 minutes', 'unsure'],
  ['invalid: created_at is too far in the past or future', 'unsure'],
  ['invalid: timestamp beyond the threshold', 'unsure'],
  ['blocked: you are on an old list', undefined],
])('%j says that the stamp is %s', (words, complaint) => {
  expect(timeComplaint(words)).toBe(complaint);
});

test('a clock up to ten years wrong finds the relay’s window from refusals alone, and keeps it', async () => {
  const skew = fc.oneof(...[DAY, 3650 * DAY].map((most) => fc.integer({ min: -most, max: most })));
  const width = fc.constantFrom(60, 900, DAY);
  await forAll(fc.tuple(skew, width, width), ([seconds, behind, ahead]) => {
    const clock = clockOff(seconds);
    expect(refusalsBefore(clock, behind, ahead)).toBeLessThan(48);
    expect(refusalsBefore(clock, behind, ahead)).toBe(0);
  });
});

test('a clock up to 26 hours wrong finds a window of ten minutes from refusals that name no direction', async () => {
  await forAll(fc.integer({ min: -26 * 3600, max: 26 * 3600 }), (seconds) => {
    const clock = clockOff(seconds);
    expect(refusalsBefore(clock, 600, 600, true)).toBeLessThan(230);
    expect(refusalsBefore(clock, 600, 600, true)).toBe(0);
  });
});

test.each(['unsure', 'ahead'])(
  'refusals as %s without end leave the offset as it was, and end the search',
  (complaint) => {
    const clock = clockOff(DAY);
    clock.tell(NOW * 1000);
    const rounds = Array.from({ length: 12 }, () => {
      let tries = 1;
      while (clock.refused(clock.stamp(), complaint)) tries++;
      expect([clock.seconds, clock.told]).toEqual([NOW, -DAY * 1000]);
      return tries;
    });
    expect([Math.max(...rounds) <= 24, rounds[0] > 1, rounds.at(-1)]).toEqual([true, true, 1]);
  },
);

test('an offset found from refusals does not count as told', () => {
  const clock = clockOff(DAY);
  refusalsBefore(clock, 60, 60);
  expect([clock.offset < 0, clock.told]).toEqual([true, undefined]);
});

test('the relay’s own time is taken at once, unless it is absurd or within a few seconds', () => {
  const after = (skew, told) => {
    const clock = clockOff(skew);
    clock.tell(told * 1000);
    return clock.seconds;
  };
  expect([after(DAY, NOW), after(0, NOW - 2), after(0, 0), after(0, Number.NaN)]).toEqual([NOW, NOW, NOW, NOW]);
});

test('a stamp is never older than an event seen, unless that is days ahead', async () => {
  await forAll(fc.array(fc.integer({ min: NOW - DAY, max: NOW + 4 * DAY })), (seen) => {
    const clock = clockOff(0);
    for (const seconds of seen) clock.saw(seconds);
    expect(clock.stamp().seconds).toBe(Math.max(NOW, ...seen.filter((seconds) => seconds <= NOW + 50 * 3600)));
    expect(clock.plainStamp().seconds).toBe(NOW);
  });
});

test('an event from the future that the relay would now refuse costs one refusal', () => {
  const clock = clockOff(0);
  clock.saw(NOW + DAY);
  expect([refusalsBefore(clock, 60, 60), clock.seconds]).toEqual([1, NOW]);
});

test('a burst is spread over seconds, twenty to each', () => {
  const clock = clockOff(0);
  const stamps = Array.from({ length: 50 }, () => {
    const stamp = clock.stamp();
    clock.accepted(stamp);
    return stamp.seconds - NOW;
  });
  expect(stamps).toEqual(stamps.map((_, index) => Math.floor(index / 20)));
});

test('requests refused together move the clock once', () => {
  const clock = clockOff(DAY);
  const [first, second] = [clock.stamp(), clock.stamp()];
  clock.refused(first, 'ahead');
  clock.refused(second, 'ahead');
  expect(clock.seconds).toBe(NOW + DAY - 600);
});
