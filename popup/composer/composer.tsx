import { ArrowUp, Reply } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Room } from '../conversation/room.ts';
import { AttachButton, UploadTray, useUploads } from '../files/uploads.tsx';
import { withoutMarks } from '../format/parse.ts';
import { duration } from '../text/durations.ts';
import { explain } from '../text/faults.ts';
import { isolate } from '../text/names.ts';
import { t } from '../text/t.ts';
import { IconButton } from '../ui/button.tsx';
import { useFocus } from '../ui/focus.ts';
import { Problem } from '../ui/form.tsx';
import { mentionedIn } from './completion.ts';
import { draftOf } from './drafts.ts';
import { type SetIntent, useSubject } from './intent.ts';
import { IntentBar } from './intent-bar.tsx';
import { MessageField } from './message-field.tsx';
import { noteTyping } from './typing.tsx';

interface Props {
  room: Room;
  replyTo: string | undefined;
  setIntent: SetIntent;
}

export function Composer({ room, replyTo, setIntent }: Props): JSX.Element {
  const { group, channel, history } = room;
  const [draft] = useState(() => draftOf(group.id, channel));
  const [picked] = useState(() => new Set<string>());
  const uploads = useUploads(group.id, channel.id);
  const answered = useSubject(room, replyTo);
  const field = useFocus<HTMLTextAreaElement>();
  /** The files for which a message waits. If one fails or is taken away, the message stays in the field. */
  const awaited = useRef<string[] | null>(null);
  const problemId = useId();
  const text = draft.text.value;
  const error = draft.error.value;

  useLayoutEffect(() => {
    const mounted = new AbortController();
    addEventListener('focus', () => draft.catchUp(), { signal: mounted.signal });
    addEventListener('pagehide', () => draft.flush(), { signal: mounted.signal });
    // Written straight to the field: a keystroke that beat the next render would bring sent text back.
    const stop = draft.text.subscribe((value) => {
      if (field.current && field.current.value !== value) field.current.value = value;
    });
    return () => {
      mounted.abort();
      stop();
    };
  }, []);
  useLayoutEffect(() => {
    if (replyTo) field.current?.focus();
  }, [replyTo]);
  useEffect(() => {
    if (answered === null) setIntent(null);
  }, [answered]);
  useEffect(() => {
    if (uploads.busy) return;
    // A warning about a file's metadata must be seen before it goes.
    const needsLook = uploads.items.some(({ cleaning }) => cleaning === 'kept');
    if (!needsLook && awaited.current?.every((id) => uploads.ready.includes(id))) send();
    awaited.current = null;
  }, [uploads.busy]);

  function send(): void {
    field.current?.focus();
    awaited.current = uploads.busy
      ? uploads.items.filter(({ complete, share }) => complete || share !== undefined).map(({ id }) => id)
      : null;
    if (uploads.busy) return;
    const files = uploads.ready;
    const extras = {
      mentions: mentionedIn(draft.text.peek(), group.members, picked),
      files,
      ...(replyTo && { replyTo }),
    };
    const putBack = uploads.take(files);
    const returned = (): void => {
      putBack();
      if (replyTo) setIntent({ kind: 'reply', key: replyTo });
    };
    if (!draft.submit(extras, returned)) {
      putBack();
      return;
    }
    picked.clear();
    noteTyping(group.id, channel.id, false);
    if (replyTo) setIntent(null);
    if (!history.following.peek()) void history.showNewest();
  }

  function onInput(typed: string): void {
    awaited.current = null;
    draft.type(typed);
    noteTyping(group.id, channel.id, typed !== '');
  }

  function onKey(event: KeyboardEvent): void {
    const page = event.key === 'ArrowUp' && !draft.text.peek() && !replyTo ? history.page.peek() : null;
    const last = page?.hasNewer ? undefined : page?.messages.findLast(({ mine, event }) => mine && !event);
    if (last) room.edit(last);
    else if (event.key === 'Escape' && replyTo) setIntent(null);
    else return;
    event.preventDefault();
  }

  return (
    <div class="composer">
      <Problem id={problemId} text={error ? explain(error) : null} />
      {replyTo && (
        <IntentBar
          icon={Reply}
          title={answered && !answered.mine ? t('replyingTo', isolate(answered.author.name)) : t('replying')}
          excerpt={withoutMarks(answered?.text.slice(0, 200) ?? '') || answered?.files[0]?.name}
          cancel={t('cancelReply')}
          onCancel={() => {
            setIntent(null);
            field.current?.focus();
          }}
        />
      )}
      <UploadTray uploads={uploads} />
      <div class="beside">
        <AttachButton uploads={uploads} />
        <MessageField
          group={group}
          field={field}
          text={text}
          label={t('message')}
          placeholder={
            group.lifetime ? t('messagePlaceholderTimed', duration(group.lifetime)) : t('messagePlaceholder')
          }
          describedBy={error ? problemId : undefined}
          picked={picked}
          onInput={onInput}
          onEnter={send}
          onKey={onKey}
          onFiles={uploads.add}
        />
        <IconButton
          icon={ArrowUp}
          label={t('send')}
          class={text.trim() || uploads.ready.length > 0 ? 'send ready' : 'send'}
          onClick={send}
        />
      </div>
    </div>
  );
}
