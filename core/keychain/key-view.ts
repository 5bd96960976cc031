import type { KeyView } from '../api/keychain.ts';
import { kindOf } from './describe.ts';
import { fingerprintOf, keyId, safetyNumber } from './fingerprint.ts';
import { formatsFor } from './formats.ts';
import { hasSecret } from './halves.ts';
import type { NamedKey } from './key.ts';
import { isWeak } from './signatures.ts';

export type Listed = NamedKey & { checked?: boolean; isIdentity?: boolean; tooLargeToShare?: boolean };

export const keyView = ({
  key,
  name,
  checked = false,
  isIdentity = false,
  tooLargeToShare = false,
}: Listed): KeyView => ({
  id: keyId(key),
  name,
  kind: kindOf(key),
  fingerprint: fingerprintOf(key),
  safetyNumber: safetyNumber(key),
  isIdentity,
  hasSecret: hasSecret(key),
  weak: isWeak(key),
  checked,
  tooLargeToShare,
  hasPointForms: key.type === 'ec',
  formats: { public: formatsFor(key, 'public'), private: formatsFor(key, 'private') },
});
