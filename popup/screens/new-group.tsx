import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { AppView } from '../../core/api/views.ts';
import { MAX_NAME_LENGTH } from '../../core/limits.ts';
import { LinksAhead } from '../links/links-ahead.tsx';
import { DefaultRelays } from '../relays/default-relays.tsx';
import { RelayNames } from '../relays/relay-list.tsx';
import { redirect, useReopenHere } from '../state/navigation.ts';
import { forget, recall, remember, useRemembered } from '../state/remembered.ts';
import { groupRoute } from '../state/route.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Field, Form } from '../ui/form.tsx';
import { Page, Section } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';

export function NewGroup({ app }: { app: AppView }): JSX.Element {
  const [name, setName] = useRemembered('groupName', '');
  const [blank, setBlank] = useState(false);
  const [editingRelays, setEditingRelays] = useState(false);
  const { run, clear, busy, problem } = useAction();
  useReopenHere();

  function create(): void {
    setBlank(!name.trim());
    if (!name.trim()) return;
    run(async () => {
      // Kept with the name: pressing Create again, even in a later popup, makes no second group.
      const token = recall('groupToken') ?? crypto.randomUUID();
      remember('groupToken', token);
      const { group } = await ask('createGroup', { name, token });
      forget('groupName', 'groupToken');
      redirect(groupRoute(group));
    });
  }

  function type(text: string): void {
    clear();
    setBlank(false);
    forget('groupToken');
    setName(text);
  }

  return (
    <Page title={t('newGroupTitle')}>
      <Form onSubmit={create}>
        <Field
          label={t('groupName')}
          hint={t('groupNameHint')}
          value={name}
          onInput={type}
          maxLength={MAX_NAME_LENGTH}
          problem={blank ? t('groupNameNeeded') : problem}
          focus
        />
        <Button look="primary" busy={busy} submit>
          {t('create')}
        </Button>
      </Form>
      <Section title={t('relaysToUse')} hint={t('relaysExplained')}>
        <RelayNames urls={app.relays} />
        <Button small onClick={() => setEditingRelays(true)}>
          {t('changeRelays')}
        </Button>
      </Section>
      <LinksAhead app={app} />
      {editingRelays && (
        <Dialog title={t('relaysForNewGroups')} onClose={() => setEditingRelays(false)}>
          <DefaultRelays app={app} />
        </Dialog>
      )}
    </Page>
  );
}
