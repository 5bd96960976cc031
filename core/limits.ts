/** Limits that the screen shows as well as the worker enforces. */
export const MAX_MESSAGE_BYTES = 16 * 1024;
export const MAX_DRAFT_LENGTH = 1024 * 1024;
export const MAX_NAME_LENGTH = 64;
export const MAX_DESCRIPTION_LENGTH = 500;
export const MAX_RELAYS = 6;
export const MAX_RELAY_URL_LENGTH = 120;
export const MAX_ICE_SERVERS = 4;
export const MAX_PASTE_LENGTH = 100_000;
export const MAX_PAGE_MESSAGES = 200;
export const MAX_UNREAD = 999;
