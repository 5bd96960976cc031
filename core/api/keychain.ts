export const KEYCHAIN_REQUESTS = {} as const;

export type KeychainValues = Record<never, never>;

/** Those that do no harm when sent again after the worker has ended. */
export const KEYCHAIN_REPEATABLE = [] as const;
