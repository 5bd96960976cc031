import { buildCommand } from '../../scripts/bundle.js';

/** Tests start the relay as a user does, through the built command. */
export async function setup(): Promise<void> {
  await buildCommand();
}
