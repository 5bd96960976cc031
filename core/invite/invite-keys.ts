import { type Id, toId } from '../codec.ts';
import { derive } from '../crypto/hash.ts';
import { sealingPublicKey } from '../crypto/seal.ts';
import { signingPublicKey } from '../crypto/signature.ts';

/** What an invite code's secret yields: a key that proves a join, and one that receives the group's key. */
export interface InviteKeys {
  proofSecret: Uint8Array;
  proofKey: Id;
  sealingSecret: Uint8Array;
  sealingKey: Uint8Array;
}

const derived = new WeakMap<Uint8Array, InviteKeys>();

export function inviteKeys(secret: Uint8Array): InviteKeys {
  let keys = derived.get(secret);
  if (!keys) {
    const proofSecret = derive('invite-proof-key', secret);
    const sealingSecret = derive('invite-sealing-key', secret);
    const proofKey = toId(signingPublicKey(proofSecret));
    keys = { proofSecret, proofKey, sealingSecret, sealingKey: sealingPublicKey(sealingSecret) };
    derived.set(secret, keys);
  }
  return keys;
}
