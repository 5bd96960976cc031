export const SIGNED_REQUESTS = {} as const;

export type SignedValues = Record<never, never>;

/** Those that do no harm when sent again after the worker has ended. */
export const SIGNED_REPEATABLE = [] as const;
