export const INBOX_REQUESTS = {} as const;

export type InboxValues = Record<never, never>;

export const INBOX_REPEATABLE = [] as const;
