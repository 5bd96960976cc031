import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { MAX_PASTE_LENGTH } from '../../core/limits.ts';
import { useReading } from '../invite/use-reading.ts';
import { RelayNames } from '../relays/relay-list.tsx';
import { redirect, useReopenHere } from '../state/navigation.ts';
import { forget, useRemembered } from '../state/remembered.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Field, Form } from '../ui/form.tsx';
import { Page, Section } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';
import { OwnContact } from './contact-section.tsx';
import { PersonLine } from './person-line.tsx';
import { openConversation } from './use-inbox.ts';

export function WriteScreen(): JSX.Element {
  const [text, setText] = useRemembered('code', '');
  const reading = useReading(text, (to) => ask('readContact', { to }));
  const { run, clear, busy, problem } = useAction();
  useReopenHere();
  // Runs when the user goes on or goes back, and not when the popup closes.
  useLayoutEffect(() => () => forget('code'), []);

  function type(next: string): void {
    clear();
    setText(next);
  }

  return (
    <Page title={t('writeTitle')}>
      <Form onSubmit={() => run(() => openConversation(text, redirect))}>
        <Field
          label={t('writeField')}
          hint={t('writeHint')}
          value={text}
          onInput={type}
          maxLength={MAX_PASTE_LENGTH}
          problem={problem ?? reading.problem}
          rows={3}
          code
          focus
        />
        {reading.value && (
          <div class="card row">
            <PersonLine person={reading.value.person} whole />
          </div>
        )}
        <Button look="primary" busy={busy} submit>
          {t('writeVerb')}
        </Button>
      </Form>
      {reading.value ? (
        <Section title={t('relaysToContact')} hint={t('relaysExplained')}>
          <RelayNames urls={reading.value.relays} />
        </Section>
      ) : (
        <OwnContact />
      )}
    </Page>
  );
}
