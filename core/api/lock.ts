export const LOCK_REQUESTS = {} as const;

export type LockValues = Record<never, never>;

/** Those that do no harm when sent again after the worker has ended. */
export const LOCK_REPEATABLE = [] as const;
