export const FILES_FAULTS = [] as const;
