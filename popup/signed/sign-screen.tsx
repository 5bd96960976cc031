import type { JSX } from 'preact';
import { MAX_PASTED_LENGTH } from '../../core/api/signed.ts';
import { useReopenHere } from '../state/navigation.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { CopyButton } from '../ui/copy-button.tsx';
import { useFocus } from '../ui/focus.ts';
import { Field } from '../ui/form.tsx';
import { Page } from '../ui/page.tsx';
import { SignForm } from './sign-form.tsx';
import { useDraft } from './use-draft.ts';

function Signed({ block, onAnother }: { block: string; onAnother: () => void }): JSX.Element {
  return (
    <div class="stack">
      <label class="field">
        <strong>{t('signedResult')}</strong>
        <textarea
          ref={useFocus<HTMLTextAreaElement>()}
          class="input code signed-block"
          rows={14}
          value={block}
          readOnly
        />
      </label>
      <p class="hint">{t('signedResultHint')}</p>
      <CopyButton text={block} primary />
      <Button onClick={onAnother}>{t('signAnother')}</Button>
    </div>
  );
}

export function SignScreen(): JSX.Element {
  const [text, setText] = useDraft('text');
  const [block, setBlock] = useDraft('block');
  useReopenHere();

  function startAgain(): void {
    setText('');
    setBlock('');
  }

  return (
    <Page title={t('signTitle')}>
      {block ? (
        <Signed block={block} onAnother={startAgain} />
      ) : (
        <SignForm text={text} site={null} onSigned={setBlock}>
          <Field
            label={t('signTextLabel')}
            hint={t('signTextHint')}
            value={text}
            onInput={setText}
            maxLength={MAX_PASTED_LENGTH}
            rows={5}
            focus
          />
        </SignForm>
      )}
    </Page>
  );
}
