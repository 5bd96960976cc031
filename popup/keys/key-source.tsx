import { FileKey, FolderOpen, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { MAX_KEY_FILE_BYTES } from '../../core/keychain/limits.ts';
import { inTab, openInTab } from '../state/navigation.ts';
import { t } from '../text/t.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Field } from '../ui/form.tsx';

interface Props {
  source: File | string;
  onChange: (source: File | string) => void;
}

/** A pasted text or a chosen file. A file dialog would close a popup, so there the button opens a tab. */
export function KeySource({ source, onChange }: Props): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  if (typeof source !== 'string') {
    return (
      <div class="card row">
        <FileKey />
        <bdi class="clip key-file">{source.name}</bdi>
        <IconButton icon={X} label={t('keysOtherFile')} onClick={() => onChange('')} />
      </div>
    );
  }
  return (
    <div class="stack tight">
      <Field
        label={t('keysPaste')}
        hint={t('keysPasteHint')}
        value={source}
        onInput={onChange}
        // One over, so that a longer text is refused and not cut.
        maxLength={MAX_KEY_FILE_BYTES + 1}
        rows={5}
        code
        focus
      />
      <Button icon={FolderOpen} onClick={() => (inTab ? picker.current?.click() : openInTab())}>
        {inTab ? t('keysChooseFile') : t('keysChooseFileInTab')}
      </Button>
      <input ref={picker} type="file" hidden onChange={(event) => onChange(event.currentTarget.files?.[0] ?? '')} />
    </div>
  );
}
