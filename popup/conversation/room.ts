import type { ChannelView, MessageView } from '../../core/api/chat.ts';
import type { GroupView } from '../../core/api/views.ts';
import type { History } from './history.ts';

/** One open channel, as the parts of the conversation share it. */
export interface Room {
  group: GroupView;
  channel: ChannelView;
  history: History;
  /** The user may write here. */
  writable: boolean;
  reply(message: MessageView): void;
  edit(message: MessageView): void;
  /** Does something that has no place of its own in which to tell of a failure. */
  run(task: () => Promise<unknown>): void;
}

export const refIn = ({ group, channel }: Room, key: string): { group: string; channel: string; key: string } => ({
  group: group.id,
  channel: channel.id,
  key,
});
