export const BACKUP_FAULTS = [] as const;
