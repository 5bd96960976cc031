export const ALERTS_REQUESTS = {} as const;

export type AlertsValues = Record<never, never>;

export const ALERTS_REPEATABLE = [] as const;
