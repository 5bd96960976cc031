import type { Folded, FoldJob } from './nodes/job.ts';
import type { CheckOpenPgp } from './signed/openpgp/job.ts';
import type { Work } from './tolls/nonce-search.ts';

/** What the core needs from its host: the worker gives real ones, and the simulation seeded ones. */

export interface Clock {
  /** Milliseconds since 1970, by a clock that may be wrong. */
  now(): number;
  /** Runs `task` once after `ms`, unless the returned function is called first. */
  after(ms: number, task: () => void): () => void;
}

export type Random = (length: number) => Uint8Array;

/** A null value deletes the key. */
export type Writes = ReadonlyMap<string, Uint8Array | null>;

export interface Store {
  get(keys: readonly string[]): Promise<(Uint8Array | undefined)[]>;
  /** The keys that start with `prefix`, in ascending order. */
  keys(prefix: string): Promise<string[]>;
  /** All writes reach the disk, or none does. Throws `Fault('storage-full')` when there is no room. */
  commit(writes: Writes): Promise<void>;
}

/** A store with a header, which holds its vault key. */
export interface Database extends Store {
  /** The first `limit` keys above `last`, in ascending order. */
  keysAfter(last: string, limit: number): Promise<string[]>;
  header(): Promise<Uint8Array | undefined>;
  /** Called once for a database. All of it reaches the disk, or none does. */
  setHeader(header: Uint8Array): Promise<void>;
}

/** Numbered databases. */
export interface Disk {
  /** Includes those of which only a part is left. */
  list(): Promise<number[]>;
  /** Makes an empty one if there is none. */
  open(number: number): Promise<Database>;
  /** The header goes first, and no file keeps a copy of it. Files may keep the rows. */
  destroy(number: number): Promise<void>;
}

export interface Unlocked {
  /** What the passphrase was stretched to. */
  key: Uint8Array;
  activeAt: number;
}

/** Outlives the worker but not the browser, and never reaches the disk. */
export interface SessionMemory {
  read(): Promise<Unlocked | undefined>;
  write(unlocked: Unlocked): Promise<void>;
  /** Also forgets whatever the views keep there. */
  clear(): Promise<void>;
}

export interface StretchingCost {
  kibibytes: number;
  passes: number;
}

export interface SocketEvents {
  opened(): void;
  received(text: string): void;
  /** Also reports a connection that never opened. Not called after `close`. */
  closed(): void;
}

export interface Socket {
  send(text: string): void;
  close(): void;
}

/** A STUN or TURN server. The name and password are empty for STUN. */
export interface IceServer {
  url: string;
  username: string;
  credential: string;
}

export interface PeerEvents {
  /** This side's offer or answer, once, with its candidates in it. */
  described(sdp: string): void;
  opened(): void;
  received(frame: Uint8Array): void;
  /** Also reports a link that could not be made, and a description that was refused. Not called after `close`. */
  closed(): void;
}

/** One reliable, ordered WebRTC data channel. The core keeps at most 16 frames of entries and 16 of files under way, each of 32 KiB. */
export interface PeerChannel {
  /** Gives the offering side the other's answer, which is untrusted. */
  accept(answer: string): void;
  send(frame: Uint8Array): void;
  close(): void;
}

export interface Network {
  /** Never throws, and never calls `events` before it returns. */
  connect(url: string, events: SocketEvents): Socket;
  /** Makes an offer, or with `offer` an answer. Never throws, and never calls `events` before it returns. */
  link(servers: readonly IceServer[], offer: string | null, events: PeerEvents): PeerChannel;
  /** The time in the `Date` header of the relay's NIP-11 reply, where the relay lets it be read. */
  relayTime(url: string): Promise<number | undefined>;
}

export interface Profile {
  name: string;
  description: string;
}

/**
 * Runs Yjs on other people's updates, somewhere that can be ended: a malformed update can loop for
 * ever. A call gives nothing when the work threw or ran out of time, and throws when it could not be started.
 */
export interface NodeSandbox {
  readProfile(updates: readonly Uint8Array[]): Promise<Profile | undefined>;
  /** The update that turns the document into `profile`. */
  editProfile(updates: readonly Uint8Array[], profile: Profile, clientId: number): Promise<Uint8Array | undefined>;
  fold(job: FoldJob): Promise<Folded | undefined>;
}

export interface Host {
  clock: Clock;
  random: Random;
  store: Store;
  network: Network;
  sandbox: NodeSandbox;
  /** Without it, OpenPGP signatures cannot be checked. */
  openPgp?: CheckOpenPgp;
  /** Searches for a nonce on another thread. Without it, the core searches on its own. */
  work?: Work;
  /** The relay's NIP-11 document, by a request that carries nothing of the user's. Never rejects. */
  relayInfo?(url: string): Promise<string | undefined>;
  /** Work that nobody has asked for waits for this, so that a screen which has woken the host is drawn first. */
  headStart?: Promise<void>;
  defaultRelays: readonly string[];
  defaultIceServers: readonly IceServer[];
  /** Told of an error in background work, which has no caller to throw to. */
  report(error: unknown): void;
}

/** What the client needs. It gives each session a `Host` whose store is the vault. */
export interface ClientHost extends Omit<Host, 'store'> {
  disk: Disk;
  memory: SessionMemory;
  /** For a new passphrase. */
  stretchingCost: StretchingCost;
  /** Deletes whatever the host keeps outside the vault, when the profile is erased. */
  eraseRest?(): Promise<void>;
}
