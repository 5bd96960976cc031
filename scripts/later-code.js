/**
 * What Chromium's worker loads at its first use, and not at its start: these exports, and all that only they need.
 * Each must be a function, a class or an object of methods. One that a module uses as it is evaluated stops the worker.
 * @type {Record<string, string[]>}
 */
export const LATER_CODE = {
  '@noble/curves/ed25519.js': ['ed25519'],
  '@noble/curves/secp256k1.js': ['schnorr'],
  '@noble/hashes/argon2.js': ['argon2idAsync'],
  '@noble/post-quantum/hybrid.js': ['ml_kem768_x25519'],
  '@scure/bip39': ['entropyToMnemonic', 'mnemonicToEntropy', 'validateMnemonic'],
  'core/backup/records.ts': ['writeRecord'],
  'core/blind/requester.ts': ['blind', 'unblind'],
  'core/blind/signer.ts': ['signBlinded', 'signerPublicKey'],
  'core/blind/verifier.ts': ['verifySignature'],
  'core/client/approvals-handlers.ts': ['approvalsHandlers'],
  'core/client/backup-handlers.ts': ['backupHandlers'],
  'core/client/identity-handlers.ts': ['identityHandlers', 'typedPhrase'],
  'core/client/keychain-handlers.ts': ['keychainHandlers'],
  'core/client/names-handlers.ts': ['namesHandlers'],
  'core/client/pages-handlers.ts': ['pagesHandlers'],
  'core/client/polls-handlers.ts': ['pollsHandlers'],
  'core/client/search-handlers.ts': ['searchHandlers'],
  'core/client/signed-handlers.ts': ['signedHandlers'],
  'core/group/intake.ts': ['takeEntries'],
  'core/keychain/fingerprint.ts': ['keyId'],
  'core/keychain/join-keys.ts': ['joinKeys'],
  'core/keychain/records.ts': ['mergeRecords', 'parseRecord'],
  'core/keychain/text.ts': ['cleanName'],
  'core/peers/link.ts': ['Link'],
  'core/search/search.ts': ['Search'],
  'core/signed/formats/feed-post.ts': ['writeFeedPost'],
  'core/sync/reader.ts': ['Reader'],
  'core/tolls/check-answers.ts': ['answersHold'],
};
