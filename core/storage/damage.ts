import { Fault } from '../errors.ts';

export const isDamage = (error: unknown): boolean => error instanceof Fault && error.code === 'storage-damaged';

/** For `catch`, where one damaged value must not cost the sound ones beside it. */
export function unlessDamaged(error: unknown): undefined {
  if (!isDamage(error)) throw error;
  return undefined;
}
