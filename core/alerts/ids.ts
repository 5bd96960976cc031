import type { MessageRef } from '../chat/streams.ts';

/** A notification's id says what it is about, so that a worker which did not show it can open and withdraw it. */

export type Subject =
  ({ kind: 'message'; group: string } & MessageRef) | { kind: 'request'; request: string } | { kind: 'summary' };

export const SUMMARY = 'summary';
export const INBOX = 'inbox';

/** A place is a channel or the inbox. It has one notification at most, and none while the user looks at it. */
export const channelPlace = (group: string, channel: string): string => `${group}:${channel}`;
export const placeOf = (id: string): string => id.split('/')[0] as string;

export const messageId = (group: string, { channel, key }: MessageRef): string =>
  `${channelPlace(group, channel)}/${key}`;
export const requestId = (request: string): string => `${INBOX}/${request}`;

export function subjectOf(id: string): Subject {
  const [, group, channel = '', key] = /^([0-9a-f]{64}):([0-9a-f]*)\/([0-9a-f]+)$/.exec(id) ?? [];
  if (group && key) return { kind: 'message', group, channel, key };
  return placeOf(id) === INBOX ? { kind: 'request', request: id.slice(INBOX.length + 1) } : { kind: 'summary' };
}
