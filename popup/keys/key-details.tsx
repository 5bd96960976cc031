import { Download, Pencil, Trash2 } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { KeyView } from '../../core/api/keychain.ts';
import { t } from '../text/t.ts';
import { Avatar } from '../ui/avatar.tsx';
import { ActionRow } from '../ui/button.tsx';
import { CopyButton } from '../ui/copy-button.tsx';
import { Notice } from '../ui/notice.tsx';
import { Page, Section } from '../ui/page.tsx';
import { usePublicText } from './files.ts';
import { RemoveKey, RenameKey } from './key-dialogs.tsx';
import { KeyTags, keyName } from './key-row.tsx';
import { exportRoute, goToTab, KEYS } from './routes.ts';
import { SafetyNumber } from './safety-number.tsx';

function describe({ kind, hasSecret, formats }: KeyView): string {
  if (formats.public.length === 0) return t('keysIsShared', kind);
  return hasSecret ? t('keysIsOwn', kind) : t('keysIsContact', kind);
}

export function KeyDetails({ view }: { view: KeyView }): JSX.Element {
  const [dialog, setDialog] = useState<'rename' | 'remove' | null>(null);
  const [format] = view.formats.public;
  const publicText = usePublicText(format ? { id: view.id, format } : null);

  return (
    <Page title={t('keysDetailsTitle')} back={KEYS}>
      <div class="profile">
        <Avatar seed={view.id} name={keyName(view)} size="large" />
        <h2 class="key-name">
          <bdi>{keyName(view)}</bdi>
        </h2>
        <p>{describe(view)}</p>
        <span class="line">
          <KeyTags view={view} />
        </span>
      </div>
      {view.weak && <Notice tone="warning" text={t('keysWeakText')} />}
      {view.tooLargeToShare && <Notice title={t('keysLocalTitle')} text={t('keysLocalText')} />}
      {format && (
        <Section title={t('keysPublic')} hint={view.hasSecret ? t('keysPublicHint') : undefined}>
          <div class="card row">
            <code class="clip key-text">{publicText?.slice(0, 200)}</code>
            {publicText && <CopyButton text={publicText} />}
          </div>
        </Section>
      )}
      <SafetyNumber view={view} />
      <Section title={t('keysFingerprint')}>
        <code class="card padded key-fingerprint">{view.fingerprint}</code>
      </Section>
      <div class="card">
        <ActionRow icon={Download} label={t('keysExportTitle')} onClick={() => goToTab(exportRoute(view.id))} />
        {!view.isIdentity && <ActionRow icon={Pencil} label={t('keysRename')} onClick={() => setDialog('rename')} />}
        {!view.isIdentity && (
          <ActionRow icon={Trash2} label={t('keysRemoveKey')} danger onClick={() => setDialog('remove')} />
        )}
      </div>
      {dialog === 'rename' && <RenameKey view={view} onClose={() => setDialog(null)} />}
      {dialog === 'remove' && <RemoveKey view={view} onClose={() => setDialog(null)} />}
    </Page>
  );
}
