import { Check, Pencil } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useId, useLayoutEffect, useState } from 'preact/hooks';
import { type Room, refIn } from '../conversation/room.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { IconButton } from '../ui/button.tsx';
import { useFocus } from '../ui/focus.ts';
import { Problem } from '../ui/form.tsx';
import { ask } from '../worker/connection.ts';
import { mentionedIn } from './completion.ts';
import { type Intent, type SetIntent, useSubject } from './intent.ts';
import { IntentBar } from './intent-bar.tsx';
import { MessageField } from './message-field.tsx';

interface Props {
  room: Room;
  intent: Intent & { kind: 'edit' };
  setIntent: SetIntent;
}

/** Takes the place of the message field, whose draft waits meanwhile. */
export function EditComposer({ room, intent, setIntent }: Props): JSX.Element {
  const field = useFocus<HTMLTextAreaElement>();
  const original = useSubject(room, intent.key);
  const [picked] = useState(() => new Set(original?.mentions.map(({ address }) => address)));
  const { run, problem } = useAction();
  const problemId = useId();

  useLayoutEffect(() => {
    if (field.current) field.current.value = intent.text;
  }, []);

  // The text of a message that is deleted or has disappeared must not live on here.
  useEffect(() => {
    if (original === null) setIntent(null);
  }, [original]);

  function save(): void {
    const text = field.current?.value ?? '';
    const mentions = mentionedIn(text, room.group.members, picked);
    run(() => ask('editMessage', { ...refIn(room, intent.key), text, mentions }).then(() => setIntent(null)));
  }

  function onKey(event: KeyboardEvent): void {
    if (event.key !== 'Escape') return;
    event.preventDefault();
    setIntent(null);
  }

  return (
    <div class="composer">
      <Problem id={problemId} text={problem} />
      <IntentBar icon={Pencil} title={t('editing')} cancel={t('cancelEdit')} onCancel={() => setIntent(null)} />
      <div class="beside">
        <MessageField
          group={room.group}
          field={field}
          text={intent.text}
          label={t('editedText')}
          placeholder=""
          describedBy={problem ? problemId : undefined}
          picked={picked}
          onInput={(text) => setIntent({ ...intent, text })}
          onEnter={save}
          onKey={onKey}
        />
        <IconButton icon={Check} label={t('save')} class="send ready" onClick={save} />
      </div>
    </div>
  );
}
