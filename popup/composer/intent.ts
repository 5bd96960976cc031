import { useEffect, useState } from 'preact/hooks';
import type { MessageView } from '../../core/api/chat.ts';
import type { Room } from '../conversation/room.ts';
import { useRemembered } from '../state/remembered.ts';
import { ask } from '../worker/connection.ts';

/** What the field is being used for, besides a new message. */
export type Intent = { kind: 'reply'; key: string } | { kind: 'edit'; key: string; text: string };
export type SetIntent = (intent: Intent | null) => void;

export const useIntent = (group: string, channel: string): [Intent | null, SetIntent] =>
  useRemembered(`intent/${group}${channel}`, null);

/** The message that is being answered or edited, on screen or not. Null once it is known to be gone. */
export function useSubject({ group, channel, history }: Room, key: string | undefined): MessageView | null | undefined {
  const page = history.page.value;
  const shown = page?.messages.find((message) => message.key === key);
  const [fetched, setFetched] = useState<{ key: string; message: MessageView | undefined } | null>(null);
  useEffect(() => {
    if (!key || shown) return;
    ask('messages', { group: group.id, channel: channel.id, before: `${key}~`, limit: 1 }).then(
      ({ messages }) => setFetched({ key, message: messages.find((message) => message.key === key) }),
      () => undefined,
    );
  }, [key, page]);
  if (!key || (!shown && fetched?.key !== key)) return undefined;
  const message = shown ?? fetched?.message;
  return message && !message.event ? message : null;
}
