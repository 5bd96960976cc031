export const SEARCH_FAULTS = ['search-replaced'] as const;
