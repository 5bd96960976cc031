import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, encode } from '../../../core/codec.ts';
import { SEAL_OVERHEAD } from '../../../core/crypto/seal.ts';
import { MAX_HEADS } from '../../../core/log/entry.ts';
import { readRun, runSchema, writeRun } from '../../../core/log/run.ts';
import { MAX_PAYLOAD_BYTES } from '../../../core/sync/envelope.ts';
import { readPayload } from '../../../core/sync/payload.ts';
import { hostileCbor } from '../support/mutations.ts';
import { footprint, forAll, orFault, verdict } from '../support/property.ts';
import { chainOf, filled, GROUP, idOf } from '../support/samples.ts';

const signature = filled(5, 64);
const CHAIN = chainOf([{}, { roster: true, signature }, { body: null, heads: [idOf(3)] }, { signature }]);
const FIRST = chainOf([{ device: null, seq: 0, previous: null, roster: true, signature }]);
const [RUN, FIRST_RUN] = [writeRun(CHAIN), writeRun(FIRST)];
const SEAL = { type: 'seal', hint: filled(1, 8), sealed: filled(1, SEAL_OVERHEAD + 32) };
const SIGNAL = { type: 'signal', device: filled(2), body: filled(3, 10), signature };
const NOTICE = {
  type: 'notice',
  invite: filled(4),
  status: 'open',
  needsApproval: true,
  expires: null,
  title: 'Club',
  declined: [filled(5)],
};

/** A row of six bytes becomes an entry with three ids in hex. */
const MAX_GROWTH = 40;

const entriesOf = (data: Uint8Array) => readRun(decode(runSchema, data), GROUP);

test('a run gives back its entries', () => {
  expect(entriesOf(encode(RUN))).toEqual(CHAIN);
  expect(entriesOf(encode(FIRST_RUN))).toEqual(FIRST);
});

test('any run is malformed, or a chain in which only unaltered entries have their true ids', async () => {
  const originals = new Map([...CHAIN, ...FIRST].map((entry) => [entry.id, entry]));
  const check = (data) => {
    const entries = entriesOf(data);
    for (const [index, entry] of entries.entries()) {
      const before = entries[index - 1];
      if (before) expect([entry.previous, entry.seq]).toEqual([before.id, before.seq + 1]);
      const original = originals.get(entry.id);
      if (original) expect({ ...entry, signature: null }).toEqual({ ...original, signature: null });
    }
  };
  const verdicts = await forAll(hostileCbor([RUN, FIRST_RUN]), (data) => verdict(() => check(data)));
  expect(verdicts).toEqual(['malformed', 'value']);
});

test.each([
  [{ ...RUN, previous: null }, 'only a first entry has no previous'],
  [{ ...RUN, seq: 0 }, 'only a first entry has no previous'],
  [{ ...FIRST_RUN, device: filled(9) }, 'the first entry is not this device'],
  [{ ...RUN, rows: [[2, 1, null, filled(1, 31), null]] }, 'not the hash of a body'],
  [{ ...RUN, rows: [[3, 1, null, filled(1), null]] }, 'rows.0.0'],
  [{ ...RUN, rows: Array(2001).fill(RUN.rows[0]) }, 'rows'],
  [{ ...RUN, seq: 2 ** 32 + 1 }, 'seq'],
])('impossible run %# is refused', (run, reason) => {
  expect(() => entriesOf(encode(run))).toThrow(`malformed: ${reason}`);
});

test('any payload is a delivery of bounded size, or is malformed', async () => {
  const check = (data) =>
    verdict(() => expect(footprint(readPayload(data, GROUP))).toBeLessThan(MAX_GROWTH * data.length));
  const payloads = hostileCbor([[RUN, NOTICE], [FIRST_RUN, SIGNAL], [SEAL]]);
  expect(await forAll(payloads, check)).toEqual(['malformed', 'value']);
});

test('a bad item does not keep out those around it', async () => {
  const items = fc.oneof(
    fc.jsonValue({ maxDepth: 3 }),
    fc.constantFrom({ ...RUN, seq: 0 }, { ...RUN, version: 2 }, { ...SEAL, hint: 1 }, { type: 'later' }),
  );
  await forAll(
    items,
    (item) => {
      const { entries, seals, notices, signals } = readPayload(encode([NOTICE, SEAL, item, RUN, SIGNAL]), GROUP);
      expect([entries, seals.length, notices.length, signals.length]).toEqual([CHAIN, 1, 1, 1]);
    },
    40,
  );
});

test('empty rows under the most heads share those heads, and do not copy them', () => {
  const heads = Array.from({ length: MAX_HEADS }, (_, byte) => filled(byte));
  const rows = Array.from({ length: 2000 }, (_, index) => [0, 0, index ? null : heads, filled(0, 0), null]);
  const payload = encode([{ ...RUN, rows }]);
  const delivery = readPayload(payload, GROUP);
  expect(payload.length).toBeLessThan(MAX_PAYLOAD_BYTES);
  expect(delivery.entries).toHaveLength(2000);
  expect(footprint(delivery)).toBeLessThan(MAX_GROWTH * payload.length);
});

test('a payload holds at most 256 items', () => {
  expect(readPayload(encode(Array(256).fill(SIGNAL)), GROUP).signals).toHaveLength(256);
  expect(orFault(() => readPayload(encode(Array(257).fill(SIGNAL)), GROUP))).toBe('malformed');
});
