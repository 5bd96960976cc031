import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pickNeighbours } from '../../core/peers/neighbours.ts';
import { forAll } from './support/property.ts';
import { idOf } from './support/samples.ts';

const devices = fc.uniqueArray(fc.nat(255).map(idOf), { minLength: 1, maxLength: 30, size: 'max' });
const without = (ids, gone) => ids.filter((id) => id !== gone);
const meshOf = (ids) => new Map(ids.map((id) => [id, pickNeighbours(id, without(ids, id))]));

test('devices pick each other, six each where there are enough, and all are connected', async () => {
  const check = (ids) => {
    const mesh = meshOf(ids);
    for (const [id, picked] of mesh) {
      const mutual = new Set(without(picked, id).filter((other) => mesh.get(other).includes(id)));
      expect([picked.length, mutual.size]).toEqual(Array(2).fill(Math.min(6, ids.length - 1)));
    }
    const reached = new Set([ids[0]]);
    for (const id of reached) for (const other of mesh.get(id)) reached.add(other);
    expect(reached.size).toBe(ids.length);
  };
  await forAll(devices, check, 100);
});

test('a device that goes breaks no link but its own', async () => {
  const check = ([gone, ...rest]) => {
    const before = meshOf([gone, ...rest]);
    for (const [id, picked] of meshOf(rest))
      expect(before.get(id).filter((n) => n !== gone && !picked.includes(n))).toEqual([]);
  };
  await forAll(devices, check, 100);
});
