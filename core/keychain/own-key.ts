import type { Identity } from '../identity/identity.ts';
import type { EdwardsKey } from './key.ts';

/** The user's Coterie signing key. It belongs to the identity, and is never stored in the keychain. */
export const ownKey = ({ record, signingSecret }: Identity): EdwardsKey => ({
  type: 'edwards',
  curve: 'ed25519',
  point: record.signingKey,
  secret: signingSecret,
});
