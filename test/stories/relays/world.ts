import { World } from '../../simulation/world.ts';

/** Relays alone carry everything here. */
export function worldOf(relays = 1, habits = {}) {
  const world = new World(1, relays);
  world.zone = undefined;
  for (const relay of world.relays) Object.assign(relay, habits);
  return world;
}

export const health = async (person) => (await person.view()).relays.map(({ state }) => state);
export const deliveries = async (person) => (await person.messages()).map(({ delivery }) => delivery);
