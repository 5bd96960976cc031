import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fetchPages } from '../../core/nostr/paging.ts';
import { forAll } from './support/property.ts';

const TAGS = ['a', 'b', 'c'];

const eventsOf = (bursts) =>
  bursts
    .flatMap(([created_at, tag, pubkey, count]) => Array(count).fill({ created_at, tag, pubkey }))
    .map((event, id) => ({ ...event, id: String(id) }));

/** A relay that cuts every reply at `cap` without a word. */
const relayOf =
  (events, cap) =>
  async ({ since = 0, until = Infinity, authors, limit, '#y': tags }) =>
    events
      .filter(({ created_at }) => since <= created_at && created_at <= until)
      .filter(({ tag, pubkey }) => tags.includes(tag) && (authors?.includes(pubkey) ?? true))
      .sort((a, b) => b.created_at - a.created_at)
      .slice(0, Math.min(limit, cap));

async function fetchAll(query, since = 0) {
  let queries = 0;
  const counted = (filter) => (++queries > 2000 ? expect.unreachable('paging does not end') : query(filter));
  const events = [];
  for await (const page of fetchPages(counted, TAGS, since)) events.push(...page);
  return events;
}

const idsOf = (events) => events.map(({ id }) => id).sort();

test('every event comes once, newest first, while no tag has more in one second than a reply holds', async () => {
  const burst = fc.tuple(fc.nat(8), fc.constantFrom(...TAGS), fc.constant('ann'), fc.nat(20));
  const bursts = fc.uniqueArray(burst, { selector: ([second, tag]) => second + tag, maxLength: 25, size: 'max' });
  const check = async ([events, cap, since]) => {
    const fetched = await fetchAll(relayOf(events, cap), since);
    const times = fetched.map(({ created_at }) => created_at);
    expect(idsOf(fetched)).toEqual(idsOf(events.filter(({ created_at }) => created_at >= since)));
    expect(times).toEqual(times.toSorted((a, b) => b - a));
  };
  await forAll(fc.tuple(bursts.map(eventsOf), fc.integer({ min: 20, max: 60 }), fc.nat(3)), check, 150);
});

test('a second too crowded for one tag is fetched by author', async () => {
  const events = eventsOf([
    [5, 'a', 'ann', 15],
    [5, 'a', 'bob', 15],
    [4, 'b', 'ann', 1],
  ]);
  expect(idsOf(await fetchAll(relayOf(events, 20)))).toEqual(idsOf(events));
});

test('an author whom a crowded second hides is asked for, if a newer or an older page shows them', async () => {
  const authors = Array.from({ length: 60 }, (_, index) => `author ${index}`);
  const events = eventsOf(
    authors.flatMap((author, index) => [
      [50, 'a', author, 1],
      [index % 2 ? 51 + index : index >> 1, 'a', author, 1],
    ]),
  );
  expect(idsOf(await fetchAll(relayOf(events, 25)))).toEqual(idsOf(events));
});

test('paging ends at a relay that gives the same reply to every question', async () => {
  const burst = fc.tuple(fc.oneof(fc.nat(3), fc.maxSafeNat()), fc.constant('a'), fc.string(), fc.nat(30));
  const check = async (events) => {
    expect([...new Set(idsOf(await fetchAll(async () => [...events])))]).toEqual(idsOf(events));
  };
  await forAll(fc.array(burst).map(eventsOf), check, 50);
});
