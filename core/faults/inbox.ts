export const INBOX_FAULTS = [] as const;
