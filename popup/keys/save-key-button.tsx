import { Check, KeyRound } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ImportView } from '../../core/api/keychain.ts';
import { MAX_NAME_LENGTH } from '../../core/limits.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Field, Form, Problem } from '../ui/form.tsx';
import { ask } from '../worker/connection.ts';
import { encodeFile } from './files.ts';
import { KeyRows } from './key-row.tsx';

interface Props {
  /** Anything that imports. It is untrusted, so only public keys are taken from it. */
  text: string;
  /** Untrusted too: the user sees it, and can change it, before it is saved. */
  name?: string | undefined;
  onSaved?: () => void;
}

/** The file is kept with what was shown of it, so that a page that changes cannot swap the key. */
type Offer = ImportView & { file: string; text: string };

function SaveDialog(props: { offer: Offer; name: string; onSaved: () => void; onClose: () => void }): JSX.Element {
  const { keys, file, fresh } = props.offer;
  const [name, setName] = useState(props.name.slice(0, MAX_NAME_LENGTH));
  const { run, busy, problem } = useAction();
  const save = (): Promise<void> => ask('importKeys', { file, name, publicOnly: true }).then(props.onSaved);

  return (
    <Dialog title={t('keysSave')} onClose={props.onClose}>
      <Form onSubmit={() => run(save)}>
        <KeyRows keys={keys} unsaved />
        {fresh > 0 && keys.length === 1 && (
          <Field label={t('keysName')} value={name} onInput={setName} maxLength={MAX_NAME_LENGTH} />
        )}
        <p class="hint">{fresh > 0 ? t('keysSaveHint') : t('keysNothingNew')}</p>
        <Problem text={problem} />
        <div class="buttons">
          <Button onClick={props.onClose}>{t('cancel')}</Button>
          <Button look="primary" busy={busy} submit>
            {t('save')}
          </Button>
        </div>
      </Form>
    </Dialog>
  );
}

/** Shows which keys the text holds, and saves them once the user agrees. */
export function SaveKeyButton({ text, name, onSaved }: Props): JSX.Element {
  const [offer, setOffer] = useState<Offer | null>(null);
  const [savedText, setSavedText] = useState<string>();
  const { run, busy, problem } = useAction();
  const isSaved = savedText === text;

  async function preview(): Promise<void> {
    const file = await encodeFile(text);
    setOffer({ ...(await ask('previewKeys', { file, publicOnly: true })), file, text });
  }

  function saved(): void {
    setSavedText(offer?.text);
    setOffer(null);
    onSaved?.();
  }

  return (
    <>
      <Button small icon={isSaved ? Check : KeyRound} busy={busy} onClick={() => run(preview)}>
        <span aria-live="polite">{isSaved ? t('saved') : t('keysSave')}</span>
      </Button>
      <Problem text={problem} />
      {offer && (
        <SaveDialog
          offer={offer}
          name={name || (offer.keys[0]?.name ?? '')}
          onSaved={saved}
          onClose={() => setOffer(null)}
        />
      )}
    </>
  );
}
