import * as v from 'valibot';
import { cursorSchema, type Place } from '../pages/cursor.ts';
import { count, id } from './fields.ts';
import { nodeId, versionPlace } from './nodes.ts';
import type { Person } from './views.ts';

export const MAX_VERSIONS = 10_000;

const onNode = v.object({ group: id, node: nodeId });

export const PAGES_REQUESTS = {
  /** The newest versions, or with `by` the newest that the person of this address had a part in. */
  pageHistory: v.object({ ...onNode.entries, limit: count(MAX_VERSIONS), by: v.optional(v.string()) }),
  pageVersion: v.object({ ...onNode.entries, ...versionPlace.entries }),
  moveCursor: v.object({ group: id, cursor: cursorSchema }),
  leavePage: onNode,
  cursors: onNode,
} as const;

/** A stretch of saves. Its times are as their authors' clocks gave them. */
export interface PageVersion {
  doc: string;
  /** That of its last save. */
  key: string;
  saves: number;
  time: number;
  authors: Person[];
}

export interface PastPage {
  /** A state that the sandbox has opened, in base64. */
  update: string;
  /** Who may write under each of its Yjs client ids. */
  writers: { person: Person; clients: number[] }[];
}

export interface CursorView {
  person: Person;
  anchor: Place;
  head: Place;
}

export interface PagesValues {
  /** Newest first. `authors` are those of the whole history. */
  pageHistory: { versions: PageVersion[]; hasOlder: boolean; authors: Person[] };
  pageVersion: PastPage;
  cursors: CursorView[];
}

export const PAGES_REPEATABLE = ['pageHistory', 'pageVersion', 'moveCursor', 'leavePage', 'cursors'] as const;
