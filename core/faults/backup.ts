export const BACKUP_FAULTS = [
  'backup-foreign',
  'backup-damaged',
  'backup-newer',
  'backup-unreadable',
  'backup-wrong-passphrase',
  'backup-no-passphrase',
  'backup-too-costly',
  'backup-group-gone',
  'backup-no-room',
] as const;
