export const SEARCH_FAULTS = [] as const;
