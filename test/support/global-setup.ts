import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildCommand } from '../../scripts/bundle.js';

export async function setup(): Promise<() => Promise<void>> {
  // Tests start the relay as a user does, through the built command.
  await buildCommand();
  // Vitest kills its workers, so their temporary files go in one folder that is removed from here.
  const folder = await mkdtemp(join(tmpdir(), 'coterie-'));
  process.env.TMPDIR = process.env.TEMP = folder;
  return () => rm(folder, { recursive: true, force: true, maxRetries: 3 });
}
