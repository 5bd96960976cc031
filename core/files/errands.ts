import type { Cleaning } from '../api/files.ts';
import type { Id } from '../codec.ts';
import type { Replica } from '../group/replica.ts';
import type { Attachment } from './attachment.ts';

const STORAGE_KEY = 'files';

/** A file that the user has added and not yet sent. */
export interface Upload extends Omit<Attachment, 'hash'> {
  token: string;
  /** Where on screen it waits. */
  place: string;
  cleaning: Cleaning;
  slot: string;
  /** Of the chunks that are stored so far. */
  hashes: Uint8Array[];
  touchedAt: number;
}

/** How far a file has got on one relay. */
export interface Placing {
  part: number;
  offset: number;
  failures: number;
  outcome: 'taken' | 'refused' | null;
  /** The id of the oldest event, which a relay that is wiped or drops old events loses first. */
  first?: string;
  /** How often the relay has lost the file. */
  losses?: number;
}

/** A small file of this device's on its way to the relays, or lately put there. */
export interface Posting {
  id: Id;
  since: number;
  relays: Record<string, Placing>;
}

/** The work on a group's files that is still to be done. It is stored, so a new worker takes it up. */
export interface Errands {
  uploads: Upload[];
  /** Latest first, by the time of the request, or for one in the background of its message. */
  wanted: { id: Id; asked: boolean; time?: number }[];
  postings: Posting[];
  /** How much has been fetched in the background on that day. */
  unasked: { day: number; bytes: number };
}

const NONE: Errands = { uploads: [], wanted: [], postings: [], unasked: { day: 0, bytes: 0 } };

export const errandsOf = async ({ shelf }: Replica): Promise<Readonly<Errands>> =>
  (await shelf.get<Errands>(STORAGE_KEY)) ?? NONE;

export async function updateErrands(replica: Replica, change: (errands: Errands) => Partial<Errands>): Promise<void> {
  const errands = await errandsOf(replica);
  replica.shelf.put(STORAGE_KEY, { ...errands, ...change(errands) });
}
