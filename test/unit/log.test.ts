import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decode, encode, idBytes } from '../../core/codec.ts';
import { sign, signingPublicKey } from '../../core/crypto/signature.ts';
import { findAuthentic } from '../../core/log/authentic.ts';
import { chainSize, readRun, runSchema, toChains, writeRun } from '../../core/log/run.ts';
import { forAll, shuffled } from './support/property.ts';
import { chainOf, filled, GROUP, idOf } from './support/samples.ts';

const idsOf = (entries) => entries.map(({ id }) => id);

describe('toChains', () => {
  const signature = filled(1, 64);
  const drafts = fc.array(
    fc.oneof(
      fc.record({
        body: fc.option(fc.nat(600).map((length) => filled(1, length))),
        heads: fc.subarray([idOf(1), idOf(2), idOf(3)]),
        time: fc.maxSafeNat(),
        signature: fc.constantFrom(null, signature),
      }),
      fc.constant({ roster: true, signature }),
    ),
    { minLength: 1 },
  );
  const logsWithForksAndGaps = fc.tuple(drafts, drafts, fc.nat()).chain(([trunk, branch, at]) => {
    const main = chainOf(trunk);
    const all = new Map([...main, ...chainOf(branch, main[at % main.length])].map((entry) => [entry.id, entry]));
    return fc.subarray(
      [...all.values()].sort((a, b) => a.seq - b.seq),
      { minLength: Math.max(0, all.size - 3) },
    );
  });

  test('puts each entry in one chain that fits, and that reads back with the same ids', async () => {
    const check = ([entries, maxBytes]) => {
      const chains = toChains(entries, maxBytes);
      expect(idsOf(chains.flat()).sort()).toEqual(idsOf(entries).sort());
      for (const chain of chains) {
        const run = encode(writeRun(chain));
        expect(idsOf(readRun(decode(runSchema, run), GROUP))).toEqual(idsOf(chain));
        expect(run.length).toBeLessThanOrEqual(chainSize(chain));
        if (chain.length > 1) expect(chainSize(chain)).toBeLessThanOrEqual(maxBytes);
      }
    };
    await forAll(fc.tuple(logsWithForksAndGaps, fc.integer({ min: 200, max: 3000 })), check, 100);
  });

  test('ends a full chain at its last signature', () => {
    const entries = chainOf([{}, { signature }, {}, {}, { signature }]);
    expect(toChains(entries, chainSize(entries.slice(0, 4)))).toEqual([entries.slice(0, 2), entries.slice(2)]);
    expect(toChains(entries, chainSize(entries))).toEqual([entries]);
  });
});

describe('findAuthentic', () => {
  const secret = filled(1);
  const key = signingPublicKey(secret);
  const signed = (entry, by = secret) => ({ ...entry, signature: sign('entry-signature', idBytes(entry.id), by) });
  const LOG = chainOf([{}, {}, { roster: true }, {}, {}, {}]);
  const COPIES = LOG.map((entry) => ({ bare: entry, signed: signed(entry), forged: signed(entry, filled(2)) }));

  test('accepts what a signature, a cut or an accepted next entry vouches for, in any order', async () => {
    const form = fc.constantFrom('bare', 'bare', 'signed', 'forged', 'absent');
    const cases = fc.tuple(...LOG.map(() => form)).chain((forms) => {
      const entries = COPIES.flatMap((copies, index) => copies[forms[index]] ?? []);
      return fc.tuple(fc.constant(forms), shuffled(entries), fc.nat(2 * LOG.length));
    });
    const check = async ([forms, entries, cut]) => {
      const accepted = (index) =>
        forms[index] === 'signed' ||
        (['bare', 'forged'].includes(forms[index]) && !LOG[index].roster && (index === cut || accepted(index + 1)));
      const waits = (index) => forms[index] === 'bare' && !LOG[index].roster && !accepted(index);
      const { authentic, unproven } = await findAuthentic(entries, key, async ({ id }) => id === LOG[cut]?.id);
      expect(idsOf(authentic)).toEqual(idsOf(LOG.filter((_, index) => accepted(index))));
      expect(idsOf(unproven).sort()).toEqual(idsOf(LOG.filter((_, index) => waits(index))).sort());
    };
    await forAll(cases, check, 60);
  });

  test('does not let an entry vouch for a rival of the one before it, or across a jump in numbers', async () => {
    const [rival] = chainOf([{ time: 99 }]);
    const jumping = signed(chainOf([{ seq: 5 }], rival)[0]);
    const sorted = await findAuthentic([rival, COPIES[1].signed, jumping], key, async () => false);
    expect(sorted).toEqual({ authentic: [COPIES[1].signed, jumping], unproven: [rival] });
  });
});
