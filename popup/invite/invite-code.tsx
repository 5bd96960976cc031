import { QrCode as QrIcon } from 'lucide-preact';
import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { CopyButton } from '../ui/copy-button.tsx';
import { useFocus } from '../ui/focus.ts';
import { QrCode } from './qr-code.tsx';

interface Props {
  code: string;
  published: boolean;
  focus: boolean;
}

export function InviteCode({ code, published, focus }: Props): JSX.Element {
  const id = useId();
  const field = useFocus<HTMLInputElement>(focus);
  const [showQr, setShowQr] = useState(false);
  return (
    <div class="stack tight">
      <div class="field">
        <label for={id}>{t('inviteCode')}</label>
        <input
          type="text"
          ref={field}
          id={id}
          class="input code"
          dir="ltr"
          readOnly
          spellcheck={false}
          value={code}
          onFocus={(event) => event.currentTarget.select()}
        />
      </div>
      <div class="buttons">
        <CopyButton key={code} text={code} primary />
        <Button icon={QrIcon} onClick={() => setShowQr(!showQr)}>
          {t(showQr ? 'hideQr' : 'showQr')}
        </Button>
      </div>
      {showQr && <QrCode text={code} />}
      <p class={published ? 'state working' : 'state connecting'} role="status">
        {t(published ? 'invitePublished' : 'inviteUnpublished')}
      </p>
    </div>
  );
}
