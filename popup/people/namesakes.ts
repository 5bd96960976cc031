import type { Person } from '../../core/api/views.ts';

/** Says of a person whether another of `people` goes by the same name. */
export function namesakesAmong(people: readonly Person[]): (person: Person) => boolean {
  const addressOf = new Map(people.map((person) => [person.name, person.address]));
  const shared = new Set(people.filter(({ name, address }) => addressOf.get(name) !== address).map(({ name }) => name));
  return ({ name }) => shared.has(name);
}
