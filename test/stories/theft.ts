import { replicaOf } from '../simulation/insider.ts';
import { MINUTE, World } from '../simulation/world.ts';
import { savePhrase } from './devices.ts';

export const KEEP = { withMessages: false };
export const ROLES = { Ann: 'owner', Bob: 'member', Cyd: 'member' };

/** `thief` is the browser of one of the three, whose phrase is saved. */
export async function setUp(victim = 'Ann', relays = 1) {
  const world = new World(1, relays);
  world.zone = undefined;
  const people = await world.groupOf('Ann', 'Bob', 'Cyd');
  const [ann, bob, cyd] = people;
  const thief = people.find(({ name }) => name === victim);
  await thief.say('before the theft');
  const phrase = await savePhrase(thief);
  await world.pass(MINUTE);
  return { world, ann, bob, cyd, thief, phrase, fresh: await world.addBrowser('New') };
}

export const generationOf = async (person) => (await replicaOf(person)).env.identity.record.generation;
