import { Copy, Pencil, Pin, PinOff, Reply, SmilePlus, Trash2 } from 'lucide-preact';
import type { JSX } from 'preact';
import type { MessageView } from '../../core/api/chat.ts';
import { type Room, refIn } from '../conversation/room.ts';
import { EmojiPicker } from '../emoji/picker.tsx';
import { canDeleteAny, isActive } from '../group/rights.ts';
import { isolate } from '../text/names.ts';
import { t } from '../text/t.ts';
import { ActionRow, IconButton } from '../ui/button.tsx';
import { Confirm, Popover } from '../ui/dialog.tsx';
import { ask } from '../worker/connection.ts';
import { toggleReaction } from './reactions.tsx';

const QUICK_EMOJI = ['👍', '❤️', '😂', '🎉', '😮', '🙏'];

/** What is open for one message. */
export interface Opened {
  key: string;
  what: 'menu' | 'emoji' | 'delete';
  anchor: DOMRect;
}

interface Props {
  room: Room;
  message: MessageView;
  opened: Opened;
  open: (opened: Opened | null) => void;
}

function Menu({ room, message, opened, open }: Props): JSX.Element {
  const { key, mine, pinned, text } = message;
  const closing = (act: () => void) => () => {
    open(null);
    act();
  };
  const togglePin = (): Promise<null> => ask('pin', { ...refIn(room, key), on: !pinned });
  return (
    <Popover title={t('messageActions')} anchor={opened.anchor} onClose={() => open(null)}>
      {room.writable && (
        <>
          <div class="quick-emoji">
            {QUICK_EMOJI.map((emoji) => (
              <button
                key={emoji}
                type="button"
                class="emoji"
                onClick={closing(() => toggleReaction(room, message, emoji))}
              >
                {emoji}
              </button>
            ))}
            <IconButton icon={SmilePlus} label={t('moreEmoji')} onClick={() => open({ ...opened, what: 'emoji' })} />
          </div>
          <ActionRow icon={Reply} label={t('reply')} onClick={closing(() => room.reply(message))} />
          {mine && <ActionRow icon={Pencil} label={t('editMessage')} onClick={closing(() => room.edit(message))} />}
          <ActionRow
            icon={pinned ? PinOff : Pin}
            label={t(pinned ? 'unpin' : 'pin')}
            onClick={closing(() => room.run(togglePin))}
          />
        </>
      )}
      <ActionRow
        icon={Copy}
        label={t('copyText')}
        onClick={closing(() => room.run(() => navigator.clipboard.writeText(text)))}
      />
      {message.deletable && (mine ? isActive(room.group) : canDeleteAny(room.group)) && (
        <ActionRow
          icon={Trash2}
          label={t('deleteMessage')}
          danger
          onClick={() => open({ ...opened, what: 'delete' })}
        />
      )}
    </Popover>
  );
}

export function Actions(props: Props): JSX.Element {
  const { room, message, opened, open } = props;
  const close = (): void => open(null);
  if (opened.what === 'menu') return <Menu {...props} />;
  if (opened.what === 'emoji') {
    return (
      <EmojiPicker anchor={opened.anchor} onPick={(emoji) => toggleReaction(room, message, emoji)} onClose={close} />
    );
  }
  return (
    <Confirm
      title={message.mine ? t('deleteOwnTitle') : t('deleteOthersTitle', isolate(message.author.name))}
      verb={t('deleteForAll')}
      act={() => ask('deleteMessage', refIn(room, message.key))}
      onClose={close}
    >
      <p>{t('deleteMessageText')}</p>
    </Confirm>
  );
}
