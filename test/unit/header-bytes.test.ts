import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encode, idBytes, toId } from '../../core/codec.ts';
import { MAX_HEADS } from '../../core/log/entry.ts';
import { headerBytes } from '../../core/log/header-bytes.ts';

const id = fc.uint8Array({ minLength: 32, maxLength: 32 }).map(toId);
const edges = [24, 2 ** 8, 2 ** 16, 2 ** 32, Number.MAX_SAFE_INTEGER].flatMap((edge) => [edge - 1, edge]);
const count = fc.oneof(fc.constantFrom(0, ...edges), fc.maxSafeNat());
const header = fc.record({
  group: fc.option(id),
  device: fc.option(id),
  seq: count,
  previous: fc.option(id),
  heads: fc.array(id, { maxLength: MAX_HEADS, size: 'max' }),
  time: count,
  bodyHash: fc.uint8Array({ maxLength: 300, size: 'max' }),
  roster: fc.boolean(),
});

test("a header's bytes are those that the CBOR library writes", () => {
  const optional = (value) => value && idBytes(value);
  fc.assert(
    fc.property(header, (fields) => {
      const { group, device, seq, previous, heads, time, bodyHash, roster } = fields;
      const list = [
        1,
        optional(group),
        optional(device),
        seq,
        optional(previous),
        heads.map(idBytes),
        time,
        bodyHash,
        roster,
      ];
      expect(Buffer.from(headerBytes(1, fields)).toString('hex')).toBe(Buffer.from(encode(list)).toString('hex'));
    }),
    { numRuns: 300 },
  );
});
