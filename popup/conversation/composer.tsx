import { ArrowUp } from 'lucide-preact';
import type { JSX } from 'preact';
import { useId, useLayoutEffect, useState } from 'preact/hooks';
import type { GroupView } from '../../core/api/views.ts';
import { explain } from '../text/faults.ts';
import { t } from '../text/t.ts';
import { IconButton } from '../ui/button.tsx';
import { useFocus } from '../ui/focus.ts';
import { Problem } from '../ui/form.tsx';
import { draftOf } from './drafts.ts';

/** What a key press reports while an input method has it, the Enter that ends a composition included. */
const IME_KEY_CODE = 229;

export function Composer({ group, onSend }: { group: GroupView; onSend: () => void }): JSX.Element {
  const [draft] = useState(() => draftOf(group));
  const field = useFocus<HTMLTextAreaElement>();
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

  function send(): void {
    if (draft.submit()) onSend();
    field.current?.focus();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || event.shiftKey || event.isComposing || event.keyCode === IME_KEY_CODE) return;
    event.preventDefault();
    send();
  }

  return (
    <div class="composer">
      <Problem id={problemId} text={error ? explain(error) : null} />
      <div class="beside">
        {/* The style sheet lays an unseen copy of the text under the field, which makes it grow. */}
        <div class="growing" data-text={text.slice(0, 2000)}>
          <textarea
            ref={field}
            rows={1}
            dir="auto"
            aria-label={t('message')}
            aria-describedby={error ? problemId : undefined}
            placeholder={t('messagePlaceholder')}
            onInput={(event) => draft.type(event.currentTarget.value)}
            onKeyDown={onKeyDown}
          />
        </div>
        <IconButton icon={ArrowUp} label={t('send')} class={text.trim() ? 'send ready' : 'send'} onClick={send} />
      </div>
    </div>
  );
}
