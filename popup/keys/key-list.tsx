import { FileDown, PenLine, Plus, ShieldCheck } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { KeyView } from '../../core/api/keychain.ts';
import { navigate } from '../state/navigation.ts';
import { locale, t } from '../text/t.ts';
import { ActionRow, Button } from '../ui/button.tsx';
import { Field } from '../ui/form.tsx';
import { Page, Section } from '../ui/page.tsx';
import { DamagedKeys } from './damaged-keys.tsx';
import { KeyRows, keyName } from './key-row.tsx';
import { IMPORT_KEYS, NEW_KEY } from './routes.ts';

const SEARCH_FROM = 10;

function matching(keys: KeyView[], search: string): KeyView[] {
  const plain = (text: string): string => text.toLowerCase().replace(/\s/g, '');
  const byName = new Intl.Collator(locale).compare;
  return keys
    .filter(({ name, kind, fingerprint }) =>
      [name, kind, fingerprint].some((text) => plain(text).includes(plain(search))),
    )
    .sort((a, b) => Number(b.isIdentity) - Number(a.isIdentity) || byName(keyName(a), keyName(b)));
}

export function KeyList({ keys }: { keys: KeyView[] }): JSX.Element {
  const [search, setSearch] = useState('');
  const shown = matching(keys, search);
  const listOr = (some: KeyView[], empty: string): JSX.Element =>
    some.length > 0 ? <KeyRows keys={some} /> : <p class="card padded hint">{search ? t('keysNoMatch') : empty}</p>;

  return (
    <Page title={t('keysTitle')} back={{ screen: 'settings' }}>
      <DamagedKeys />
      <div class="buttons">
        <Button icon={FileDown} onClick={() => navigate(IMPORT_KEYS)}>
          {t('keysImportTitle')}
        </Button>
        <Button icon={Plus} onClick={() => navigate(NEW_KEY)}>
          {t('keysNewTitle')}
        </Button>
      </div>
      {(keys.length >= SEARCH_FROM || search) && (
        <Field label={t('keysSearch')} value={search} onInput={setSearch} maxLength={100} />
      )}
      <Section title={t('keysYours')} hint={t('keysYoursHint')}>
        {listOr(
          shown.filter(({ hasSecret }) => hasSecret),
          t('keysYoursEmpty'),
        )}
      </Section>
      <Section title={t('keysContacts')} hint={t('keysContactsHint')}>
        {listOr(
          shown.filter(({ hasSecret }) => !hasSecret),
          t('keysContactsEmpty'),
        )}
      </Section>
      <div class="card">
        <ActionRow icon={PenLine} label={t('keysGoSign')} onClick={() => navigate({ screen: 'sign' })} />
        <ActionRow icon={ShieldCheck} label={t('keysGoVerify')} onClick={() => navigate({ screen: 'verify' })} />
      </div>
    </Page>
  );
}
