import type { CHAT_REQUESTS } from '../api/chat.ts';
import { saveDraft } from '../chat/drafts.ts';
import { markRead, WHOLE_GROUP } from '../chat/unread.ts';
import { deleteMessage, editMessage, pin, react, saveChannel, send, setLifetime } from '../chat/writing.ts';
import type { Id } from '../codec.ts';
import { attachUploads } from '../files/messages.ts';
import type { Replica } from '../group/replica.ts';
import { actIn, viewOf } from './acting.ts';
import { messagePage, pinnedMessages } from './message-views.ts';
import type { HandlersFor, Services } from './services.ts';

export function chatHandlers({ groups, account, notify }: Services): HandlersFor<keyof typeof CHAT_REQUESTS> {
  /** The user waits for this to go out, so relays that are down are tried again at once. */
  async function say(group: string, task: (replica: Replica) => Promise<void>): Promise<null> {
    for (const { connection } of groups.get(group).relays.links) connection.wake();
    return actIn(groups, group, task);
  }

  return {
    messages: ({ group, ...page }) => viewOf(groups, group, (replica, sync) => messagePage(replica, sync, page)),
    pins: ({ group, channel }) => viewOf(groups, group, (replica, sync) => pinnedMessages(replica, sync, channel)),
    send: ({ group, files = [], ...outgoing }) =>
      say(group, (replica) => send(replica, outgoing, () => attachUploads(replica, files))),
    editMessage: ({ group, channel, key, ...words }) =>
      say(group, (replica) => editMessage(replica, { channel, key }, words)),
    deleteMessage: ({ group, ...ref }) => say(group, (replica) => deleteMessage(replica, ref)),
    react: ({ group, emoji, on, ...ref }) => say(group, (replica) => react(replica, ref, emoji, on)),
    pin: ({ group, on, ...ref }) => say(group, (replica) => pin(replica, ref, on)),
    saveChannel: ({ group, channel: id, ...rest }) => say(group, (replica) => saveChannel(replica, { id, ...rest })),
    setLifetime: ({ group, seconds }) => say(group, (replica) => setLifetime(replica, seconds)),
    setAlerts: ({ group, channel = WHOLE_GROUP, level }) =>
      actIn(groups, group, (replica) => {
        const others = Object.entries(replica.state.alerts).filter(([other]) => other !== channel);
        replica.update({ alerts: Object.fromEntries(level ? [...others, [channel, level]] : others) });
      }),
    async typing({ group, channel, on }) {
      groups.get(group).peers.tellTyping(on ? channel : null);
      return null;
    },
    saveDraft: ({ group, channel, text }) => actIn(groups, group, (replica) => saveDraft(replica, text, channel)),
    async markRead({ group, channel }) {
      await actIn(groups, group, (replica) => markRead(replica, channel));
      if (account.settings.lastGroup === group) return null;
      await account.update({ lastGroup: group as Id });
      notify(null);
      return null;
    },
  };
}
