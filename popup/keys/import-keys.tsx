import { Check } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ImportView } from '../../core/api/keychain.ts';
import { Fault } from '../../core/errors.ts';
import { DEFAULT_CURVE } from '../../core/keychain/curve-names.ts';
import type { RawKind } from '../../core/keychain/format-names.ts';
import { MAX_PASSPHRASE_LENGTH } from '../../core/keychain/limits.ts';
import { MAX_NAME_LENGTH } from '../../core/limits.ts';
import { redirect, useReopenHere } from '../state/navigation.ts';
import { useAction } from '../state/use-action.ts';
import { plural, t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Select } from '../ui/choices.tsx';
import { Field, Form, Problem } from '../ui/form.tsx';
import { Notice } from '../ui/notice.tsx';
import { Folded, Page } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';
import { CurveChoice } from './curve-choice.tsx';
import { encodeFile } from './files.ts';
import { KeyRows } from './key-row.tsx';
import { KeySource } from './key-source.tsx';
import { liveKeys } from './live-keys.ts';
import { KEYS } from './routes.ts';

const KINDS = {
  detect: 'keysDetect',
  public: 'keysRawPublic',
  private: 'keysRawPrivate',
  secret: 'keysRawSecret',
} as const;

function Imported({ result: { keys, fresh, skipped } }: { result: ImportView }): JSX.Element {
  return (
    <div class="stack">
      <Notice icon={Check} text={fresh > 0 ? plural('keysImported', fresh) : t('keysNothingNew')} />
      {skipped > 0 && <Notice tone="warning" text={plural('keysSkipped', skipped)} />}
      {keys.some(({ hasSecret, isIdentity }) => hasSecret && !isIdentity) && <Notice text={t('keysKeepPrivate')} />}
      <KeyRows keys={keys} />
      <Button look="primary" onClick={() => redirect(KEYS)}>
        {t('keysDone')}
      </Button>
    </div>
  );
}

function ImportForm({ onDone }: { onDone: (result: ImportView) => void }): JSX.Element {
  const [source, setSource] = useState<File | string>('');
  const [name, setName] = useState('');
  /** Null until the key turns out to need one. */
  const [passphrase, setPassphrase] = useState<string | null>(null);
  const [kind, setKind] = useState<RawKind | 'detect'>('detect');
  const [curve, setCurve] = useState(DEFAULT_CURVE);
  const [looksRaw, setLooksRaw] = useState(false);
  /** The curve for which the user has been warned that this key is short. */
  const [shortFor, setShortFor] = useState<string | null>(null);
  const warned = kind === 'private' && shortFor === curve;
  const { run, busy, problem, clear } = useAction();
  useReopenHere();

  function changeSource(next: File | string): void {
    setSource(next);
    setPassphrase(null);
    setShortFor(null);
    clear();
  }

  async function submit(): Promise<void> {
    const raw = kind === 'detect' ? undefined : { kind, curve };
    try {
      const file = await encodeFile(source);
      if (kind === 'private' && !warned && (await ask('previewKeys', { file, raw })).padded) return setShortFor(curve);
      const result = await ask('importKeys', { file, passphrase: passphrase || undefined, name, raw });
      await liveKeys.refresh();
      onDone(result);
    } catch (error) {
      const code = error instanceof Fault ? error.code : undefined;
      if (code === 'key-passphrase-needed' && passphrase === null) return setPassphrase('');
      if (code === 'key-curve-needed') setLooksRaw(true);
      throw error;
    }
  }

  const kinds = Object.entries(KINDS).map(([value, label]) => ({ value: value as typeof kind, label: t(label) }));
  const rawChoices = (
    <div class="stack tight">
      {looksRaw && <p class="hint">{t('keysReadAsHint')}</p>}
      <Select label={t('keysReadAs')} value={kind} options={kinds} onChange={setKind} />
      {(kind === 'public' || kind === 'private') && <CurveChoice value={curve} onChange={setCurve} />}
    </div>
  );
  return (
    <Form onSubmit={() => run(submit)}>
      <KeySource source={source} onChange={changeSource} />
      <Field
        label={t('keysName')}
        hint={t('keysNameHint')}
        value={name}
        onInput={setName}
        maxLength={MAX_NAME_LENGTH}
      />
      {passphrase !== null && (
        <Field
          label={t('keysPassphrase')}
          hint={t('faultKeyPassphraseNeeded')}
          value={passphrase}
          onInput={setPassphrase}
          maxLength={MAX_PASSPHRASE_LENGTH}
          secret
          focus
        />
      )}
      {looksRaw ? rawChoices : <Folded title={t('advanced')}>{rawChoices}</Folded>}
      {warned && <Notice tone="warning" text={t('keysPadded')} />}
      <Problem text={problem} />
      <Button look="primary" busy={busy} submit>
        {busy ? t('keysImporting') : warned ? t('keysImportAnyway') : t('keysImport')}
      </Button>
    </Form>
  );
}

export function ImportKeys(): JSX.Element {
  const [result, setResult] = useState<ImportView>();
  return (
    <Page title={t('keysImportTitle')} back={KEYS}>
      {result ? <Imported result={result} /> : <ImportForm onDone={setResult} />}
    </Page>
  );
}
