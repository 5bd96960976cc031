import type { JSX } from 'preact';
import type { AppView } from '../../core/api/views.ts';
import type { ViewProps } from '../group/open-group.ts';
import { liveApp } from '../state/app.ts';
import { useSetting } from '../state/use-setting.ts';
import { t } from '../text/t.ts';
import { Checkbox } from '../ui/choices.tsx';
import { Problem } from '../ui/form.tsx';
import { Section } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';

interface Props {
  enabled: boolean;
  hint: string;
  /** A wider setting has turned direct links off already. */
  overruled?: boolean;
  save: (enabled: boolean) => Promise<unknown>;
}

function RelayOnly({ enabled, hint, overruled = false, save }: Props): JSX.Element {
  const { value, problem, choose } = useSetting(enabled, save);
  return (
    <Section title={t('directLinks')} hint={t('directLinksExplained')}>
      <div class="card padded">
        <Checkbox
          label={t('relayOnly')}
          hint={hint}
          checked={overruled || !value}
          disabled={overruled}
          onChange={(checked) => choose(!checked)}
        />
      </div>
      <Problem text={problem} />
    </Section>
  );
}

export function RelayOnlyEverywhere({ app }: { app: AppView }): JSX.Element {
  return (
    <RelayOnly
      enabled={app.directLinks}
      hint={t('relayOnlyEverywhere')}
      save={(enabled) => ask('setDirectLinks', { enabled }).then(liveApp.refresh)}
    />
  );
}

export function RelayOnlyInGroup({ group, refresh }: ViewProps): JSX.Element {
  const app = liveApp.value.value;
  const overruled = app?.directLinks === false;
  const hint = app?.presence === 'invisible' ? 'relayOnlyByStatus' : 'relayOnlyHere';
  return (
    <RelayOnly
      enabled={group.directLinks}
      hint={t(overruled ? 'relayOnlyBySettings' : hint)}
      overruled={overruled}
      save={(enabled) => ask('setGroupDirectLinks', { group: group.id, enabled }).then(refresh)}
    />
  );
}
