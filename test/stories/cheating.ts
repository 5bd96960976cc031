import { expect } from 'vitest';
import { Cheat } from '../simulation/cheat.ts';
import { replicaOf } from '../simulation/insider.ts';
import { MINUTE, World } from '../simulation/world.ts';

export const EVERYONE = { Ann: 'owner', Bob: 'member', Mal: 'member' };
export const WITHOUT_MAL = { Ann: 'owner', Bob: 'member' };

/** Mal's own browser is off, so that all that comes from Mal is the cheat's. */
export async function setUp(prepare = async () => undefined) {
  const world = new World();
  const [ann, bob, mal] = await world.groupOf('Ann', 'Bob', 'Mal');
  await prepare({ world, ann, bob, mal });
  await world.pass(MINUTE);
  mal.kill();
  return { world, ann, bob, mal, cheat: await Cheat.of(mal) };
}

/** The entry did arrive and was understood, and the roster gave it no effect. */
export async function expectVoid(person, ...entries) {
  const { graph, roster } = await replicaOf(person);
  for (const { id } of entries) {
    expect(graph.get(id)?.id).toBe(id);
    expect(roster.standing.has(graph.get(id))).toBe(false);
  }
}
