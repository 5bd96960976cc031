import { Fault } from '../../core/errors.ts';
import { encrypted, ensureHeader } from '../../core/storage/vault.ts';

/** Opens one database that has no passphrase. */
export async function openVault(database, random) {
  const header = await ensureHeader(database, random);
  if (!('key' in header)) throw new Fault('locked');
  return encrypted(database, header.key, random);
}
