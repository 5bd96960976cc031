import * as v from 'valibot';
import { countField } from '../codec.ts';
import { DOC_ID, MAX_UPDATE_BYTES, MAX_UPDATES_A_SAVE, NODE_ID, SESSION_BYTES } from '../nodes/limits.ts';
import { id, messageKey, text } from './fields.ts';
import type { Person } from './views.ts';
import type { NodeSummary } from './workspace.ts';

export const nodeId = v.pipe(v.string(), v.regex(NODE_ID));
export const docId = v.pipe(v.string(), v.regex(DOC_ID));
const update = v.pipe(text(Math.ceil(MAX_UPDATE_BYTES / 3) * 4), v.base64());
const onNode = v.object({ group: id, node: nodeId });
/** The state of a document `back` saves before the one with this `key`. */
export const versionPlace = v.object({ doc: docId, key: messageKey, back: countField });
export type VersionPlace = v.InferOutput<typeof versionPlace>;

export const NODES_REQUESTS = {
  nodes: v.object({ group: id }),
  /** Gives what is new beyond `have`, and takes note that the user has seen the node. */
  readNode: v.object({ ...onNode.entries, have: v.nullable(v.object({ lineage: text(64), version: v.number() })) }),
  saveNode: v.object({
    ...onNode.entries,
    doc: docId,
    /** Given with the first updates of a restored node's document. */
    replaces: v.optional(docId),
    session: v.pipe(v.string(), v.regex(new RegExp(`^[0-9a-f]{${2 * SESSION_BYTES}}$`))),
    updates: v.pipe(v.array(update), v.maxLength(MAX_UPDATES_A_SAVE)),
  }),
  /** Tries a node that is set aside once more: a busy computer can run out of time on a sound one. */
  retryNode: onNode,
  /**
   * The node without the updates that stop it, which can take half a minute. With `from` it is that version, and with
   * `undo` it goes on to its document's end, but undoes what the person of that address has done since, or ever.
   */
  salvageNode: v.object({
    ...onNode.entries,
    from: v.optional(
      v.object({ ...versionPlace.entries, undo: v.optional(v.object({ by: text(100), earlierToo: v.boolean() })) }),
    ),
  }),
} as const;

export interface NodeView extends NodeSummary {
  id: string;
  changedAt: number;
  changedBy: Person;
  /** Someone else has changed it since it was last open here. */
  isNew: boolean;
  damaged: boolean;
}

export interface NodeWriter {
  session: string;
  client: number;
}

export interface NodeState {
  /** Within one lineage each version holds all of the one before. */
  lineage: string;
  version: number;
  damaged: boolean;
  /** In base64. */
  update: string | null;
  /** The asker has another lineage, or none, and must apply `update` to a new Y.Doc. */
  fresh: { doc: string; writer: NodeWriter } | null;
}

export interface NodesValues {
  /**
   * Most recently changed first. `typeless`: those whose type has not come, or has been erased. `reading`: some have
   * changes that the lists do not show yet.
   */
  nodes: { nodes: NodeView[]; typeless: NodeView[]; reading: boolean };
  readNode: NodeState;
  /** `undone` are the Yjs client ids whose emptied elements are still in the update. */
  salvageNode: { update: string | null; undone: number[]; doc: string; replaces: string; writer: NodeWriter };
}

/** An update that is saved twice counts once. */
export const NODES_REPEATABLE = ['nodes', 'readNode', 'saveNode', 'retryNode'] as const;
