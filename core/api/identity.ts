export const IDENTITY_REQUESTS = {} as const;

export type IdentityValues = Record<never, never>;

/** Those that do no harm when sent again after the worker has ended. */
export const IDENTITY_REPEATABLE = [] as const;
