import type { Person } from '../../core/api/views.ts';
import { withoutDirections } from '../format/directions.ts';
import { t } from '../text/t.ts';
import { looksOf } from './look-alike.ts';

const MAX_CACHED = 5000;

/** A conversation asks about all its people each time that it is drawn. */
const cache = new Map<string, string[]>();

function cachedLooks(name: string): string[] {
  if (cache.size >= MAX_CACHED) cache.clear();
  if (!cache.has(name)) cache.set(name, looksOf(name));
  return cache.get(name) as string[];
}

let reserved: string[] | undefined;

/** Says of a person whether their name could pass for that of another of `people`, for the app's words, or for none. */
export function namesakesAmong(people: readonly Person[]): (person: Person) => boolean {
  reserved ??= ['', ...t('profileReservedNames').split(',')].flatMap(looksOf);
  const shared = new Set(reserved);
  const addressOf = new Map<string, string>();
  for (const { name, address } of people) {
    for (const look of cachedLooks(name)) {
      if ((addressOf.get(look) ?? address) !== address) shared.add(look);
      addressOf.set(look, address);
    }
  }
  // An override shows letters in another order, so such a name could read as any.
  return ({ name }) => withoutDirections(name) !== name || cachedLooks(name).some((look) => shared.has(look));
}
