export const SEARCH_REQUESTS = {} as const;

export type SearchValues = Record<never, never>;

export const SEARCH_REPEATABLE = [] as const;
