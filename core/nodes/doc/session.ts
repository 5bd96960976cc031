import { base64 } from '@scure/base';
import * as Y from 'yjs';
import type { NodeState, NodeWriter } from '../../api/nodes.ts';
import type { ParamsInput, Result } from '../../api/requests.ts';
import { chunks } from '../../collections.ts';
import { Fault } from '../../errors.ts';
import type { Clock } from '../../ports.ts';
import { Queue, Timer } from '../../scheduling.ts';
import { MAX_NODE_BYTES, MAX_UPDATE_BYTES, MAX_UPDATES_A_SAVE } from '../limits.ts';
import { blankDoc } from './blank.ts';
import { copyNode } from './copy.ts';
import { splitUpdate } from './updates.ts';

/** The origin of every transaction that brings in what the worker holds. */
const FROM_WORKER = Symbol('from the worker');

/** The first edit is saved at once, and those that follow it together. */
const BATCH_TIME = 300;
const RETRY_TIME = 5000;
const MAX_READS = 3;

type NodeRequest = 'readNode' | 'saveNode' | 'salvageNode';

export interface NodeLink {
  ask<Name extends NodeRequest>(name: Name, params: ParamsInput<Name>): Promise<Result<Name>>;
  clock: Clock;
  /** The window can close with no warning, so no edit waits for others to join it. */
  fleeting?: boolean;
}

/** One Y.Doc, and its edits that are not yet on disk. */
interface Draft {
  doc: Y.Doc;
  id: string;
  writer: NodeWriter;
  edits: Uint8Array[];
  /** Cut to size. They go in order, since each builds on those before it. */
  ready: string[];
}

const encoded = (edits: Uint8Array[]): string[] =>
  splitUpdate(Y.mergeUpdates(edits), MAX_UPDATE_BYTES).map((update) => base64.encode(update));

/** A node while a screen has it open. It applies only states that the sandbox has written and opened. */
export class NodeSession {
  readonly group: string;
  readonly node: string;
  /** The node is set aside. `doc` is then the last state that this device could open, and edits to it are in vain. */
  damaged = false;
  /** Why the last save or refresh failed, until one succeeds. Unsaved edits are kept and tried again. */
  problem: unknown = null;
  private readonly link: NodeLink;
  private readonly listeners = new Set<() => void>();
  private readonly refreshes = new Queue();
  private readonly saves = new Queue();
  private readonly pause: Timer;
  private readonly drafts: Draft[] = [];
  private have: Pick<NodeState, 'lineage' | 'version'> | null = null;
  private editCount = 0;
  private refreshing: Promise<void> | undefined;

  private constructor(link: NodeLink, group: string, node: string) {
    this.link = link;
    this.group = group;
    this.node = node;
    this.pause = new Timer(link.clock, () => this.saveSoon());
  }

  /** A node that does not exist opens empty, and begins with its first edit. */
  static async open(link: NodeLink, group: string, node: string): Promise<NodeSession> {
    const session = new NodeSession(link, group, node);
    await session.refresh();
    return session;
  }

  /** Gives way to another when edits that it holds have stopped counting, or the node has been restored. */
  get doc(): Y.Doc {
    return (this.drafts.at(-1) as Draft).doc;
  }

  get unsaved(): boolean {
    return this.drafts.some(({ edits, ready }) => edits.length + ready.length > 0);
  }

  /** Told of every change of `doc` and of the fields above. Returns the function that stops listening. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Brings in what the worker has now. */
  refresh(): Promise<void> {
    this.refreshing ??= this.refreshes.run(() => {
      this.refreshing = undefined;
      return this.report(async () => this.take(await this.read()));
    });
    return this.refreshing;
  }

  /** Resolves once every edit so far is on disk. It does not wait for a refresh, since a popup may be closing. */
  save(): Promise<void> {
    return this.saves.run(() => this.report(() => this.saveAll()));
  }

  /** Starts a new document from an earlier version, or from what can be saved of the present one. For admins. */
  async restore(from?: ParamsInput<'salvageNode'>['from']): Promise<void> {
    const { group, node } = this;
    const salvaged = await this.link.ask('salvageNode', { group, node, ...(from && { from }) });
    const { update, undone, writer, doc: id, replaces } = salvaged;
    const [old, fresh] = [blankDoc(), blankDoc()];
    if (update) Y.applyUpdate(old, base64.decode(update));
    fresh.clientID = writer.client;
    fresh.transact(() => copyNode(old, fresh, new Set(undone)));
    const whole = Y.encodeStateAsUpdate(fresh);
    if (whole.length > MAX_NODE_BYTES) throw new Fault('version-damaged');
    const updates = encoded([whole]);
    for (const [index, some] of chunks(updates, MAX_UPDATES_A_SAVE).entries()) {
      const begins = index === 0 ? { replaces } : {};
      await this.link.ask('saveNode', { group, node, doc: id, session: writer.session, updates: some, ...begins });
    }
    await this.refresh();
  }

  /** A new document should have what the user has just typed, or their next words would land before it. */
  private async read(): Promise<NodeState> {
    const { group, node, have } = this;
    for (let reads = 1; ; reads++) {
      const { unsaved, editCount } = this;
      const state = await this.link.ask('readNode', { group, node, have });
      if (!state.fresh || (!unsaved && editCount === this.editCount) || reads === MAX_READS) return state;
      await this.save().catch(() => undefined);
    }
  }

  private async saveAll(): Promise<void> {
    const { group, node } = this;
    for (const draft of [...this.drafts]) {
      const { id: doc, writer, edits, ready } = draft;
      if (edits.length > 0) ready.push(...encoded(edits));
      edits.length = 0;
      while (ready.length > 0) {
        const updates = ready.slice(0, MAX_UPDATES_A_SAVE);
        await this.link.ask('saveNode', { group, node, doc, session: writer.session, updates });
        ready.splice(0, updates.length);
      }
      if (draft !== this.drafts.at(-1) && edits.length === 0) this.drafts.splice(this.drafts.indexOf(draft), 1);
    }
  }

  private saveSoon(): void {
    const hurries = this.link.fleeting && this.problem === null;
    if ((this.pause.pending && !hurries) || !this.unsaved) return;
    this.pause.start(BATCH_TIME);
    this.save().catch(() => this.listeners.size > 0 && this.pause.restart(RETRY_TIME));
  }

  private async report(task: () => Promise<void>): Promise<void> {
    const before = [this.problem, this.unsaved, this.damaged];
    try {
      await task();
      if (!this.unsaved) this.problem = null;
    } catch (error) {
      this.problem = error;
      throw error;
    } finally {
      if ([this.problem, this.unsaved, this.damaged].some((now, index) => now !== before[index])) this.announce();
    }
  }

  private take({ lineage, version, damaged, update, fresh }: NodeState): void {
    // Should the update throw half way, the next reading begins a new document.
    this.have = null;
    this.damaged = damaged;
    if (fresh) this.begin(fresh.doc, fresh.writer);
    if (update) Y.applyUpdate(this.doc, base64.decode(update), FROM_WORKER);
    this.have = { lineage, version };
    if (fresh) this.announce();
  }

  private begin(id: string, writer: NodeWriter): void {
    const draft: Draft = { doc: blankDoc(), id, writer, edits: [], ready: [] };
    draft.doc.clientID = writer.client;
    draft.doc.on('update', (update: Uint8Array, origin: unknown) => {
      if (origin !== FROM_WORKER) this.edited(draft, update);
      this.announce();
    });
    this.drafts.push(draft);
  }

  private edited(draft: Draft, update: Uint8Array): void {
    if (!this.drafts.includes(draft)) this.drafts.unshift(draft);
    draft.edits.push(update);
    this.editCount++;
    this.saveSoon();
  }

  private announce(): void {
    for (const listener of this.listeners) listener();
  }
}
