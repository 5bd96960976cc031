import type { JSX } from 'preact';
import type { Person } from '../../core/api/views.ts';
import { liveApp } from '../state/app.ts';
import { useAction } from '../state/use-action.ts';
import { isolate } from '../text/names.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Confirm } from '../ui/dialog.tsx';
import { Problem } from '../ui/form.tsx';
import { Section } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';
import { PersonLine } from './person-line.tsx';

export function ConfirmBlock({ person, onClose }: { person: Person; onClose: () => void }): JSX.Element {
  const { address, name } = person;
  const leaves = liveApp.value.value?.groups.some(
    ({ partner, standing }) => partner?.address === address && standing.state === 'member',
  );
  return (
    <Confirm
      title={t('inboxBlockTitle', isolate(name))}
      verb={t('inboxBlock')}
      act={() => ask('block', { address, name })}
      onClose={onClose}
    >
      <p>{t('inboxBlockText')}</p>
      {leaves && <p>{t('inboxBlockLeaves')}</p>}
    </Confirm>
  );
}

export function BlockedList({ people }: { people: Person[] }): JSX.Element {
  const { run, problem } = useAction();
  return (
    <Section title={t('inboxBlocked')}>
      <ul class="card">
        {people.map((person) => (
          <li key={person.address} class="row">
            <PersonLine person={person} />
            <Button
              small
              label={t('inboxUnblockName', isolate(person.name))}
              onClick={() => run(() => ask('unblock', { address: person.address }))}
            >
              {t('inboxUnblock')}
            </Button>
          </li>
        ))}
      </ul>
      <Problem text={problem} />
    </Section>
  );
}
