export const SIGNED_FAULTS = [] as const;
