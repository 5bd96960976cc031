export const ALERTS_FAULTS = [] as const;
