export const BACKUP_REQUESTS = {} as const;

export type BackupValues = Record<never, never>;

/** Those that do no harm when sent again after the worker has ended. */
export const BACKUP_REPEATABLE = [] as const;
