export const SIGNED_FAULTS = [
  'sign-text-empty',
  'sign-text-too-long',
  'sign-text-has-marker',
  'sign-key-unfit',
  'sign-key-gone',
  'sign-claims-needed',
  'sign-site-invalid',
  'signed-text-missing',
  'signed-too-many',
  'signed-file-too-large',
  'signature-missing',
] as const;
