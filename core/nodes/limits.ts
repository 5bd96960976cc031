export const NODE_ID = /^[0-9a-f]{32}$/;
/** A node's first document has no name. Each restoring begins one with a random name. */
export const FIRST_DOC = '';
export const DOC_ID = /^([0-9a-f]{16})?$/;
export const SESSION_BYTES = 8;

/** Leaves room in an entry for its other fields. A longer edit is cut into several updates. */
export const MAX_UPDATE_BYTES = 12 * 1024;
export const MAX_UPDATES_A_SAVE = 256;
/** So that a long history never holds the replica for long. */
export const ROWS_AT_ONCE = 2048;
/** A document beyond either of these is set aside, since a screen could not draw it. */
export const MAX_NODE_BYTES = 16 * 1024 * 1024;
export const MAX_NODE_DEPTH = 64;
