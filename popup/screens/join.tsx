import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { AppView } from '../../core/api/views.ts';
import { MAX_PASTE_LENGTH } from '../../core/limits.ts';
import { LinksAhead } from '../links/links-ahead.tsx';
import { RelayNames } from '../relays/relay-list.tsx';
import { redirect, useReopenHere } from '../state/navigation.ts';
import { forget, useRemembered } from '../state/remembered.ts';
import { groupRoute } from '../state/route.ts';
import { useAction } from '../state/use-action.ts';
import { explain } from '../text/faults.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Field, Form } from '../ui/form.tsx';
import { Page, Section } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';

const COMPLAINT_DELAY = 600;

interface Reading {
  relays?: string[];
  problem?: string;
}

/** Shows a good code's relays at once, but finds fault only after the typing has paused. */
function useReading(text: string): Reading {
  const [reading, setReading] = useState<Reading & { text: string }>({ text: '' });
  useEffect(() => {
    if (!text.trim()) return;
    let current = true;
    function show(result: Reading): void {
      if (current) setReading({ ...result, text });
    }
    ask('readInvite', { text }).then(show, (error: unknown) => {
      setTimeout(() => show({ problem: explain(error) }), COMPLAINT_DELAY);
    });
    return () => {
      current = false;
    };
  }, [text]);
  return reading.text === text ? reading : {};
}

export function Join({ app }: { app: AppView }): JSX.Element {
  const [text, setText] = useRemembered('code', '');
  const reading = useReading(text);
  const { run, clear, busy, problem } = useAction();
  useReopenHere();
  // Runs when the user joins or goes back, and not when the popup closes.
  useLayoutEffect(() => () => forget('code'), []);

  function join(): void {
    run(async () => redirect(groupRoute((await ask('join', { text })).group)));
  }

  function type(next: string): void {
    clear();
    setText(next);
  }

  return (
    <Page title={t('joinTitle')}>
      <Form onSubmit={join}>
        <Field
          label={t('inviteCode')}
          hint={t('joinHint')}
          placeholder={t('joinPlaceholder')}
          value={text}
          onInput={type}
          maxLength={MAX_PASTE_LENGTH}
          problem={problem ?? reading.problem}
          rows={5}
          code
          focus
        />
        <Button look="primary" busy={busy} submit>
          {t('join')}
        </Button>
      </Form>
      {reading.relays && (
        <Section title={t('relaysToContact')} hint={t('relaysExplained')}>
          <RelayNames urls={reading.relays} />
          <LinksAhead app={app} />
        </Section>
      )}
    </Page>
  );
}
