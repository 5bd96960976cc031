import { KeyRound, MonitorSmartphone } from 'lucide-preact';
import type { JSX } from 'preact';
import type { AppView } from '../../core/api/views.ts';
import { t } from '../text/t.ts';
import { LinkRow } from '../ui/link-row.tsx';
import { Section } from '../ui/page.tsx';

export function SettingsLinks({ app }: { app: AppView }): JSX.Element {
  const saved = t(app.phrase === 'saved' ? 'phraseStatusSaved' : 'phraseStatusUnsaved');
  return (
    <>
      {app.me && (
        <Section title={t('safety')} hint={t('removalErases')}>
          <div class="card">
            <LinkRow icon={KeyRound} to={{ screen: 'phrase' }} label={t('recoveryPhrase')} hint={saved} />
            <LinkRow icon={MonitorSmartphone} to={{ screen: 'devices' }} label={t('devices')} hint={t('devicesHint')} />
          </div>
        </Section>
      )}
    </>
  );
}
