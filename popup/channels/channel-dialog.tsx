import { bytesToHex } from '@noble/hashes/utils.js';
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ChannelView } from '../../core/api/chat.ts';
import type { GroupView } from '../../core/api/views.ts';
import { MAX_CHANNEL_NAME_LENGTH } from '../../core/limits.ts';
import { CHANNEL_BYTES, MAIN_CHANNEL } from '../../core/log/preface.ts';
import { useAction } from '../state/use-action.ts';
import { isolate } from '../text/names.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Field, Form } from '../ui/form.tsx';
import { ask } from '../worker/connection.ts';
import { channelName } from './names.ts';

interface Props {
  group: GroupView;
  /** Without one, it makes a channel. */
  channel?: ChannelView;
  onSaved: (channel: string) => Promise<void>;
  onClose: () => void;
  children?: ComponentChildren;
}

export function ChannelDialog({ group, channel, onSaved, onClose, children }: Props): JSX.Element {
  const [id] = useState(() => channel?.id ?? bytesToHex(crypto.getRandomValues(new Uint8Array(CHANNEL_BYTES))));
  const [typed, setTyped] = useState(channel?.name ?? '');
  const [mistake, setMistake] = useState<string | null>(null);
  const { run, busy, problem } = useAction();

  function save(archived: boolean): void {
    const name = typed.replace(/^\s*#/, '').trim();
    const taken = name.toLowerCase() === t('channelMain').toLowerCase();
    setMistake(taken ? t('faultChannelNameTaken') : name ? null : t('channelNameNeeded'));
    if (taken || !name) return;
    run(async () => {
      await ask('saveChannel', { group: group.id, channel: id, name, archived });
      onClose();
      await onSaved(id);
    });
  }

  return (
    <Dialog title={channel ? isolate(channelName(channel)) : t('channelNew')} onClose={onClose}>
      {children}
      {id !== MAIN_CHANNEL && (
        <Form onSubmit={() => save(channel?.archived ?? false)}>
          <Field
            label={t('channelName')}
            hint={t('channelHint')}
            value={typed}
            onInput={setTyped}
            maxLength={MAX_CHANNEL_NAME_LENGTH}
            problem={mistake ?? problem}
          />
          <div class="buttons">
            {channel && (
              <Button onClick={() => save(!channel.archived)}>
                {t(channel.archived ? 'channelRestore' : 'channelArchive')}
              </Button>
            )}
            <Button look="primary" busy={busy} submit>
              {t(channel ? 'save' : 'create')}
            </Button>
          </div>
        </Form>
      )}
    </Dialog>
  );
}
