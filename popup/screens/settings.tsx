import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { AppView, Person } from '../../core/api/views.ts';
import { Fault } from '../../core/errors.ts';
import { MAX_NAME_LENGTH } from '../../core/limits.ts';
import { IceServers } from '../links/ice-servers.tsx';
import { PresenceChoice } from '../links/presence.tsx';
import { RelayOnlyEverywhere } from '../links/relay-only.tsx';
import { DefaultRelays } from '../relays/default-relays.tsx';
import { liveApp } from '../state/app.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Address } from '../ui/address.tsx';
import { Button } from '../ui/button.tsx';
import { Field, Form } from '../ui/form.tsx';
import { Folded, Page, Section } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';
import { SafetyLinks, SignatureLinks } from './settings-links.tsx';

function NameForm({ me }: { me: Person | null }): JSX.Element {
  const [edited, setEdited] = useState<string | null>(null);
  const [saved, setSaved] = useState(false);
  const { run, busy, problem } = useAction();
  const name = edited ?? me?.name ?? '';

  function save(): void {
    run(async () => {
      if (!name.trim()) throw new Fault('name-needed');
      await ask('setName', { name });
      await liveApp.refresh();
      setEdited(null);
      setSaved(true);
    });
  }

  return (
    <Form onSubmit={save}>
      <Field
        label={t('yourName')}
        hint={t('nameAppliesLater')}
        value={name}
        onInput={setEdited}
        maxLength={MAX_NAME_LENGTH}
        problem={problem}
      >
        <Button busy={busy} submit>
          <span aria-live="polite">{saved && edited === null ? t('saved') : t('save')}</span>
        </Button>
      </Field>
    </Form>
  );
}

export function Settings({ app }: { app: AppView }): JSX.Element {
  return (
    <Page title={t('settings')}>
      <NameForm me={app.me} />
      <PresenceChoice app={app} />
      <SignatureLinks />
      <SafetyLinks app={app} />
      {app.me && (
        <Section title={t('yourAddress')} hint={t('yourAddressHint')}>
          <Address person={app.me} />
        </Section>
      )}
      <RelayOnlyEverywhere app={app} />
      <Section title={t('relaysForNewGroups')} hint={t('relaysExplained')}>
        <DefaultRelays app={app} />
      </Section>
      <Folded title={t('advanced')}>
        <IceServers app={app} />
      </Folded>
    </Page>
  );
}
