import fc from 'fast-check';
import { encode } from '../../../core/codec.ts';

/** Inputs near valid ones, which get past a decoder's first check where random ones do not. */

const KEYS = ['__proto__', 'constructor', 'toString', 'length', 'kind', 'type', '0', '', '#y', 'extra'];
const NUMBERS = [0, -0, 1, 2, -1, 0.5, 2 ** 32, 2 ** 33 + 1, Number.MAX_SAFE_INTEGER, 2 ** 53, 1e308];

const junk = fc.oneof(
  fc.constantFrom(...NUMBERS),
  fc.constantFrom(null, true, [], {}, [[]], { toString: 1 }, { length: 2 ** 32 }, '\ud800', 'x'.repeat(9000), ...KEYS),
  fc.constantFrom(0, 31, 32, 33, 64).chain((length) => fc.uint8Array({ minLength: length, maxLength: length })),
  fc.jsonValue({ maxDepth: 2 }),
);

const isBranch = (value) => typeof value === 'object' && value !== null && !(value instanceof Uint8Array);

const pathsIn = (value, path = []) => [
  path,
  ...(isBranch(value) ? Object.keys(value).flatMap((key) => pathsIn(value[key], [...path, key])) : []),
];

function editAt(value, [key, ...rest], edit) {
  if (key === undefined) return edit(value);
  const pairs = Object.entries(value)
    .map(([name, inner]) => [name, name === key ? editAt(inner, rest, edit) : inner])
    .filter(([, inner]) => inner !== undefined);
  return Array.isArray(value) ? pairs.map(([, inner]) => inner) : Object.fromEntries(pairs);
}

const grown = (value, key, more) =>
  Array.isArray(value) ? [...value, ...value, more] : isBranch(value) ? { ...value, [key]: more } : [value];

const valueEdit = fc.oneof(
  { weight: 3, arbitrary: junk.map((other) => () => other) },
  fc.constant(() => undefined),
  fc.tuple(fc.constantFrom(...KEYS), junk).map(
    ([key, more]) =>
      (value) =>
        grown(value, key, more),
  ),
);

const place = fc.noBias(fc.nat());

/** A sample with a part or two replaced, dropped or added to. */
export const mutatedValues = (samples: readonly unknown[]): fc.Arbitrary<unknown> =>
  fc.tuple(fc.constantFrom(...samples), fc.array(fc.tuple(place, valueEdit), { maxLength: 2 })).map(([sample, edits]) =>
    edits.reduce((value, [at, edit]) => {
      const paths = pathsIn(value);
      return editAt(value, paths[at % paths.length], edit) ?? null;
    }, sample),
  );

function spliced<T>(samples: T[][], unit: fc.Arbitrary<T>): fc.Arbitrary<T[]> {
  const splice = fc.tuple(place, fc.constantFrom(0, 1, 1, 2, Infinity), fc.array(unit, { maxLength: 2 }));
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(splice, { maxLength: 3 }))
    .map(([sample, splices]) =>
      splices.reduce((units, [at, count, put]) => units.toSpliced(at % (units.length + 1), count, ...put), sample),
    );
}

export const hostileBytes = (samples: readonly Uint8Array[]): fc.Arbitrary<Uint8Array> =>
  fc.oneof(fc.uint8Array({ maxLength: 200, size: 'max' }), {
    weight: 4,
    arbitrary: spliced(
      samples.map((sample) => [...sample]),
      fc.noBias(fc.nat(255)),
    ).map((bytes) => Uint8Array.from(bytes)),
  });

const character = fc.oneof(
  fc.constantFrom(...'\0\r\n\t "\\/:[]{},.?#@%-=0ua', '\ud800', '\u2028'),
  fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
);

export const hostileText = (samples: readonly string[]): fc.Arbitrary<string> =>
  fc.oneof(fc.string({ unit: character }), {
    weight: 4,
    arbitrary: spliced(
      samples.map((sample) => [...sample]),
      character,
    ).map((characters) => characters.join('')),
  });

export const hostileCbor = (samples: readonly unknown[]): fc.Arbitrary<Uint8Array> =>
  fc.oneof(hostileBytes(samples.map(encode)), { weight: 2, arbitrary: mutatedValues(samples).map(encode) });

export const hostileJson = (samples: readonly unknown[]): fc.Arbitrary<string> =>
  fc.oneof(hostileText(samples.map((sample) => JSON.stringify(sample))), {
    weight: 2,
    arbitrary: mutatedValues(samples).map((value) => JSON.stringify(value)),
  });
