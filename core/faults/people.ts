export const PEOPLE_FAULTS = [] as const;
