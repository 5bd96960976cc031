import { ArchiveRestore, KeyRound, MonitorSmartphone } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { AppView } from '../../core/api/views.ts';
import { Fault } from '../../core/errors.ts';
import { MAX_RELAY_URL_LENGTH } from '../../core/limits.ts';
import { DAY, HOUR } from '../../core/scheduling.ts';
import { RelayNames } from '../relays/relay-list.tsx';
import type { ScreenProps } from '../screens/screen.ts';
import { liveApp } from '../state/app.ts';
import { redirect } from '../state/navigation.ts';
import { HOME } from '../state/route.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Select } from '../ui/choices.tsx';
import { Field, Form, Problem } from '../ui/form.tsx';
import { LinkRow } from '../ui/link-row.tsx';
import { Notice } from '../ui/notice.tsx';
import { Page, Section } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';
import { deviceLabel } from './device-label.ts';
import { PhraseField, phraseProblem } from './phrase-field.tsx';
import { ReplacesAddress } from './replaces-address.tsx';

function Ways(): JSX.Element {
  return (
    <Page title={t('alreadyUse')}>
      <div class="card">
        <LinkRow icon={MonitorSmartphone} to={{ screen: 'link' }} label={t('linkThisBrowser')} hint={t('wayLink')} />
        <LinkRow
          icon={ArchiveRestore}
          to={{ screen: 'backup', part: 'restore' }}
          label={t('wayBackupLabel')}
          hint={t('wayBackup')}
        />
        <LinkRow
          icon={KeyRound}
          to={{ screen: 'recover', part: 'phrase' }}
          label={t('recoverTitle')}
          hint={t('wayPhrase')}
        />
      </div>
    </Page>
  );
}

function Recover({ app }: { app: AppView }): JSX.Element {
  const [phrase, setPhrase] = useState('');
  const [finished, setFinished] = useState(false);
  const [undo, setUndo] = useState(0);
  const [relay, setRelay] = useState('');
  const [foundNothing, setFoundNothing] = useState(false);
  const { run, clear, busy, problem } = useAction();

  function recover(anyway: boolean): void {
    setFinished(true);
    if (phraseProblem(phrase, true)) return;
    run(async () => {
      const undoAfter = undo ? Date.now() - undo : null;
      await ask('recover', { phrase, relay: relay.trim() || null, undoAfter, anyway, label: deviceLabel() }).catch(
        (error) => {
          setFoundNothing(error instanceof Fault && error.code === 'recovery-nothing-found');
          throw error;
        },
      );
      await liveApp.refresh();
      redirect(HOME);
    });
  }

  function type(text: string): void {
    clear();
    setFinished(false);
    setFoundNothing(false);
    setPhrase(text);
  }

  const periods = [
    { value: 0, label: t('undoNothing') },
    { value: HOUR, label: t('undoHour') },
    { value: DAY, label: t('undoDay') },
    { value: 7 * DAY, label: t('undoWeek') },
    { value: 30 * DAY, label: t('undoMonth') },
  ];
  return (
    <Page title={t('recoverTitle')} back={{ screen: 'recover' }}>
      <Form onSubmit={() => recover(false)}>
        <PhraseField value={phrase} onInput={type} finished={finished} hint={t('recoverHint')} />
        <Select label={t('undoLabel')} value={undo} options={periods} onChange={setUndo} />
        {undo > 0 && <p class="hint">{t('undoHint')}</p>}
        <Notice text={t('recoverEndsOthers')} />
        <ReplacesAddress app={app} />
        <Problem text={problem} />
        <Button look="primary" busy={busy} submit>
          {t(busy ? 'recovering' : 'recoverVerb')}
        </Button>
        {foundNothing && <Button onClick={() => recover(true)}>{t('recoverAnyway')}</Button>}
        <Section title={t('recoverRelays')}>
          <RelayNames urls={app.relays} />
          <Field
            label={t('recoverOtherRelay')}
            hint={t('recoverOtherRelayHint')}
            value={relay}
            onInput={setRelay}
            maxLength={MAX_RELAY_URL_LENGTH}
            code
          />
        </Section>
      </Form>
    </Page>
  );
}

export function RecoverScreen({ app, part }: ScreenProps): JSX.Element {
  return part === 'phrase' ? <Recover app={app} /> : <Ways />;
}
