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
  const status = t(published ? 'invitePublished' : 'inviteUnpublished');
  return <CodeToShare label={t('inviteCode')} code={code} ready={published} status={status} focus={focus} />;
}

export function CodeToShare(
  props: Omit<Props, 'published'> & { label: string; ready: boolean; status: string },
): JSX.Element {
  const { label, code, ready, status, focus } = props;
  const id = useId();
  const field = useFocus<HTMLInputElement>(focus);
  const [showQr, setShowQr] = useState(false);
  return (
    <div class="stack tight">
      <div class="field">
        <label for={id}>{label}</label>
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
      <p class={ready ? 'state working' : 'state connecting'} role="status">
        {status}
      </p>
    </div>
  );
}
