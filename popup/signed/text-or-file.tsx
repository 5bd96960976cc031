import { FileUp, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { MAX_FILE_BYTES, MAX_PASTED_LENGTH, type SignedInput } from '../../core/api/signed.ts';
import { Fault } from '../../core/errors.ts';
import { inTab } from '../state/navigation.ts';
import { t } from '../text/t.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Field } from '../ui/form.tsx';

export async function inputOf(text: string, file: File | null): Promise<SignedInput> {
  if (!file) return { text };
  if (file.size > MAX_FILE_BYTES) throw new Fault('signed-file-too-large');
  // The browser's own encoder is many times faster than one in JavaScript.
  const reader = new FileReader();
  await new Promise((resolve, reject) => {
    reader.onload = resolve;
    reader.onerror = () => reject(new Fault('signed-file-unreadable'));
    reader.readAsDataURL(new Blob([file]));
  });
  return { base64: String(reader.result).split(',')[1] ?? '' };
}

interface TextOrFileProps {
  label: string;
  hint?: string | undefined;
  rows: number;
  focus?: boolean;
  text: string;
  onText: (text: string) => void;
  file: File | null;
  onFile: (file: File | null) => void;
}

/** Files are offered only in the full tab, since a file dialog closes the popup in some browsers. */
export function TextOrFile({ label, text, onText, file, onFile, ...field }: TextOrFileProps): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  if (file) {
    return (
      <div class="signed-input">
        <strong>{label}</strong>
        <div class="chosen-file">
          <span class="clip">{file.name}</span>
          <IconButton icon={X} label={t('verifyRemoveFile', file.name)} onClick={() => onFile(null)} />
        </div>
      </div>
    );
  }
  return (
    <div class="signed-input">
      <Field {...field} label={label} value={text} onInput={onText} maxLength={MAX_PASTED_LENGTH} code />
      {inTab && (
        <>
          <input ref={picker} type="file" hidden onChange={(event) => onFile(event.currentTarget.files?.[0] ?? null)} />
          <Button small icon={FileUp} label={t('verifyChooseFileFor', label)} onClick={() => picker.current?.click()}>
            {t('verifyChooseFile')}
          </Button>
        </>
      )}
    </div>
  );
}
