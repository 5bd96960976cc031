import type { Key } from './key.ts';

export const hasSecret = (key: Key): boolean => 'secret' in key && key.secret !== undefined;

/** A shared secret has no public half, and is given back as it is. */
export function publicHalf<Kind extends Key>(key: Kind): Kind {
  if (key.type === 'shared' || !('secret' in key)) return key;
  const { secret: _secret, ...rest } = key;
  return rest as Kind;
}
