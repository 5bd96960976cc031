import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { decode, encode, idBytes } from '../../../core/codec.ts';
import { sign } from '../../../core/crypto/signature.ts';
import type { Replica } from '../../../core/group/replica.ts';
import { MAX_SEQ } from '../../../core/log/entry.ts';
import { subtract } from '../../../core/ranges.ts';
import { describe, findLack, haveSchema } from '../../../core/sync/have.ts';
import { readSignal } from '../../../core/sync/signal.ts';
import { replicaOf } from '../../simulation/insider.ts';
import { SECOND, World } from '../../simulation/world.ts';
import { hostileCbor } from '../support/mutations.ts';
import { footprint, forAll, orFault } from '../support/property.ts';
import { filled, HAVE } from '../support/samples.ts';

const description = { status: 'online', to: filled(1), secret: filled(2), sdp: 'v=0' };
const SIGNALS = [
  { kind: 'need-key', epochs: [filled(1)], again: false },
  { kind: 'need-entries', have: HAVE },
  { kind: 'presence', status: 'away', direct: true, hello: false, have: HAVE },
  { kind: 'not-admitted', seat: filled(1), heads: [filled(2)] },
  { kind: 'offer', ...description },
  { kind: 'answer', ...description },
].map((signal) => ({ ...signal, time: 5 }));

let ann: Replica;
let bob: Replica;

beforeAll(async () => {
  const world = new World();
  world.zone = undefined;
  const people = await world.groupOf('Ann', 'Bob');
  await people[1].say('Hello');
  await world.pass(10 * SECOND);
  [ann, bob] = await Promise.all(people.map(replicaOf));
});

function signed(body: Uint8Array, group = bob.group) {
  const { device, deviceSecret } = bob.state;
  return { device, body, signature: sign('signal', encode([idBytes(group), idBytes(device), body]), deviceSecret) };
}

test('every kind of signal is read', () => {
  for (const { kind, ...fields } of SIGNALS) {
    expect(readSignal(ann, signed(encode({ kind, ...fields })))).toMatchObject({ kind, device: bob.state.device });
  }
});

test('whatever a member signs is a signal of bounded size, or nothing', async () => {
  const check = (body) => {
    const signal = readSignal(ann, signed(body));
    expect(footprint(signal)).toBeLessThanOrEqual(2 * body.length + 65);
    return signal !== undefined;
  };
  expect(await forAll(hostileCbor(SIGNALS), check, 80)).toEqual([false, true]);
});

test('a signal is nothing if altered, meant for another group, from a stranger, or echoed', () => {
  const body = encode(SIGNALS[0]);
  expect(readSignal(ann, { ...signed(body), body: encode({ ...SIGNALS[0], time: 6 }) })).toBeUndefined();
  expect(readSignal(ann, signed(body, 'f'.repeat(64)))).toBeUndefined();
  expect(readSignal(ann, { ...signed(body), device: 'f'.repeat(64) })).toBeUndefined();
  expect(readSignal(bob, signed(body))).toBeUndefined();
});

async function lackOf(data: Uint8Array) {
  const have = orFault(() => decode(haveSchema, data));
  if (typeof have === 'string') return have;
  const { logs } = await findLack(ann, have);
  for (const [device, ranges] of logs) expect(subtract(ranges, ann.logs.info(device).held)).toEqual([]);
  return logs.size > 0 ? 'something' : 'nothing';
}

test('any have is malformed, or is answered from what is held', async () => {
  const haves = hostileCbor(await describe(ann, false));
  expect(await forAll(haves, lackOf)).toEqual(['malformed', 'nothing', 'something']);
});

test('ranges of billions, in any order or reversed, are never walked', async () => {
  const seq = fc.constantFrom(0, 1, MAX_SEQ, 2 * MAX_SEQ);
  const ranges = fc.array(fc.tuple(seq, seq), { maxLength: 32 });
  const haves = fc
    .tuple(ranges, ranges, seq)
    .map((claim) =>
      encode({ ...HAVE, logs: ann.logs.all.map(({ device }) => [idBytes(device), ...claim, filled(9)]) }),
    );
  expect(await forAll(haves, lackOf, 100)).toEqual(['nothing', 'something']);
});

test.each([
  ['logs.0.1.0.1', { logs: [[filled(1), [[0, 2 * MAX_SEQ + 1]], [], 0, filled(1)]] }],
  ['logs.0.1', { logs: [[filled(1), Array(33).fill([0, 0]), [], 0, filled(1)]] }],
  ['logs', { logs: Array(201).fill(HAVE.logs[0]) }],
  ['wanted', { wanted: Array(33).fill(filled(1)) }],
])('a have with too much in %s is refused', (field, change) => {
  expect(() => decode(haveSchema, encode({ ...HAVE, ...change }))).toThrow(new RegExp(`^malformed: ${field}$`));
});
