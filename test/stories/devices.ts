import { MINUTE, SECOND } from '../simulation/world.ts';

/** What a person does with their devices, as the screens do it. */

export const pairingOf = async (person) => (await person.ask('devices')).pairing;

export async function savePhrase(person) {
  const { words } = await person.ask('showPhrase', { label: 'Laptop' });
  await person.ask('phraseSaved');
  await person.world.pass(10 * SECOND);
  return words.join(' ');
}

/** Goes as far as the words to compare. */
export async function beginLink(old, fresh) {
  await old.ask('offerLink', { label: 'Laptop' });
  await fresh.ask('askLink', { text: (await pairingOf(old)).code, label: fresh.name });
  await old.world.until(async () => (await pairingOf(old)).step === 'compare');
}

export const confirmLink = async (person) => person.ask('confirmLink', { words: (await pairingOf(person)).words });

export async function link(old, fresh) {
  await beginLink(old, fresh);
  for (const person of [old, fresh]) await confirmLink(person);
  await old.world.pass(MINUTE);
  return fresh;
}

export async function recover(person, phrase, options = {}) {
  const params = { phrase, relay: null, undoAfter: null, anyway: false, label: person.name, ...options };
  await person.world.finish(person.ask('recover', params));
  await person.world.pass(2 * MINUTE);
  return person;
}
