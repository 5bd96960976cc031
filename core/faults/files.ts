export const FILES_FAULTS = [
  'file-too-large',
  'file-too-many',
  'file-queue-full',
  'file-gone',
  'file-broken',
  'file-unreadable',
  'upload-gone',
] as const;
