import { vi } from 'vitest';
import { schnorr as quick } from './quick-primitives.ts';

// Only a relay checks an event's own signature, and the simulated one does not. All other cryptography stays real.
vi.mock('@noble/curves/secp256k1.js', async (original) => {
  const real = await original();
  return { ...real, schnorr: { ...real.schnorr, ...quick } };
});
