import * as v from 'valibot';
import { MAX_NAME_LENGTH, MAX_PASTE_LENGTH } from '../limits.ts';
import { id, text } from './fields.ts';
import type { Person } from './views.ts';

export interface RequestView {
  id: string;
  kind: 'pair' | 'group';
  /** The address is proved. The name, and the group's `title`, are the sender's word. */
  from: Person;
  title: string;
  /** The names of the groups that both are in. */
  shared: string[];
  /** Those that accepting would contact. */
  relays: string[];
}

export interface InboxView {
  on: boolean;
  /** Where it listens: nowhere until the user has a group or has shown their contact code. */
  relays: string[];
  connected: boolean;
  /** A relay has the record that a sender needs. */
  published: boolean;
  /** Newest first. */
  requests: RequestView[];
  /** More requests wait on the relays until some of these are answered. */
  overflowed: boolean;
  blocked: Person[];
}

const requestId = v.pipe(v.string(), v.regex(/^[0-9a-f]{32}$/));
/** Pasted text with a contact code or an address in it. */
const to = text(MAX_PASTE_LENGTH);

export const INBOX_REQUESTS = {
  inbox: v.object({}),
  setInbox: v.object({ on: v.boolean() }),
  /** From then on the inbox is on, and listens on the relays that the code names. */
  contactCode: v.object({}),
  /** Contacts nothing. Throws the `contact-…` fault that says what is wrong. */
  readContact: v.object({ to }),
  /** Gives the private conversation with that person, and sends them a request if they are not in it. */
  writeTo: v.object({ to }),
  inviteTo: v.object({ group: id, to }),
  acceptRequest: v.object({ request: requestId }),
  declineRequests: v.object({ requests: v.pipe(v.array(requestId), v.maxLength(1000)) }),
  /** Also leaves any private conversation with them. */
  block: v.object({ address: to, name: text(MAX_NAME_LENGTH) }),
  unblock: v.object({ address: to }),
  backupInbox: v.object({}),
} as const;

export interface InboxValues {
  inbox: InboxView;
  contactCode: { code: string };
  /** `relays` are those that writing to them would contact, and `inboxRelays` those that an invitation would. */
  readContact: { person: Person; relays: string[]; inboxRelays: string[] };
  writeTo: { group: string };
  acceptRequest: { group: string };
  backupInbox: { record: string | null };
}

export const INBOX_REPEATABLE = [
  'inbox',
  'setInbox',
  'contactCode',
  'readContact',
  'writeTo',
  'inviteTo',
  'declineRequests',
  'block',
  'unblock',
  'backupInbox',
] as const;
