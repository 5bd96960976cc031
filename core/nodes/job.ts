import type { NodeSummary } from '../api/workspace.ts';

/** What the core and the sandbox say to each other about a node. */

export interface SourcedUpdate {
  update: Uint8Array;
  /** The one Yjs client id that its author may write under. */
  client: number;
  /** Its author had not heard of some cut, so what it builds on may never come. */
  mend: boolean;
  /** It is applied only so that others' updates keep their places: none of its text, values or deletions count. */
  undone?: boolean;
}

export interface FoldJob {
  /** A state that an earlier job gave. */
  base: Uint8Array | null;
  updates: SourcedUpdate[];
  /** Whether a screen is to be given the result, and if so the state vector that screens have. */
  show: { since: Uint8Array | null } | null;
}

export interface Shown {
  vector: Uint8Array;
  /** What is new beyond `since`, if that was given. */
  diff: Uint8Array | null;
  summary: NodeSummary;
  /** For search. */
  text: string;
}

export interface Folded {
  state: Uint8Array;
  /** The place of each update that was refused or mended, and how many of its parts were lost. */
  flaws: [index: number, lost: number][];
  /** How many were passed over because what they build on has not come. */
  waiting: number;
  shown: Shown | null;
}
