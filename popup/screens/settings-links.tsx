import { Archive, BadgeCheck, KeyRound, KeySquare, Lock, MonitorSmartphone, PenLine } from 'lucide-preact';
import type { JSX } from 'preact';
import type { AppView } from '../../core/api/views.ts';
import { t } from '../text/t.ts';
import { LinkRow } from '../ui/link-row.tsx';
import { Section } from '../ui/page.tsx';

export function SafetyLinks({ app }: { app: AppView }): JSX.Element {
  const saved = t(app.phrase === 'saved' ? 'phraseStatusSaved' : 'phraseStatusUnsaved');
  return (
    <Section title={t('safety')} hint={t('removalErases')}>
      <div class="card">
        {app.me && (
          <>
            <LinkRow icon={KeyRound} to={{ screen: 'phrase' }} label={t('recoveryPhrase')} hint={saved} />
            <LinkRow icon={MonitorSmartphone} to={{ screen: 'devices' }} label={t('devices')} hint={t('devicesHint')} />
          </>
        )}
        <LinkRow icon={Archive} to={{ screen: 'backup' }} label={t('backupTitle')} hint={t('backupRowHint')} />
        <LinkRow icon={Lock} to={{ screen: 'lock' }} label={t('lockTitle')} hint={t('lockRowHint')} />
      </div>
    </Section>
  );
}

export function SignatureLinks(): JSX.Element {
  return (
    <Section title={t('signaturesSection')}>
      <div class="card">
        <LinkRow icon={KeySquare} to={{ screen: 'keys' }} label={t('keysTitle')} hint={t('keysRowHint')} />
        <LinkRow icon={PenLine} to={{ screen: 'sign' }} label={t('signTitle')} hint={t('signRowHint')} />
        <LinkRow icon={BadgeCheck} to={{ screen: 'verify' }} label={t('verifyTitle')} hint={t('verifyRowHint')} />
      </div>
    </Section>
  );
}
