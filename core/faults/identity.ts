export const IDENTITY_FAULTS = [] as const;
