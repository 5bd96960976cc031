import { Download } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { AttachmentView, PictureView } from '../../core/api/files.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Problem } from '../ui/form.tsx';
import { drawBlur, drawWithin, withBitmap } from './pictures.ts';
import { readWhole, saveFile } from './reading.ts';

const [SMALL_SIDE, LARGE_SIDE] = [640, 2560];
const [MOST_WIDE, MOST_HIGH, LEAST_SIDE] = [320, 240, 64];

interface Props {
  group: string;
  file: AttachmentView;
  picture: PictureView;
  held: boolean;
  /** It is no picture that can be shown. */
  onFailed: () => void;
}

/** The blurred stand-in, and over it the picture once that is held. */
function Drawing({ group, file, picture, held, onFailed, side }: Props & { side: number }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [sharp, setSharp] = useState(false);
  useLayoutEffect(() => drawBlur(canvas.current as HTMLCanvasElement, picture.blur), [held]);
  useEffect(() => {
    let wanted = held;
    setSharp(false);
    const show = (bitmap: ImageBitmap): boolean => {
      if (wanted) drawWithin(canvas.current as HTMLCanvasElement, bitmap, side);
      return true;
    };
    void withBitmap(async () => (wanted ? readWhole(group, file) : undefined), show)
      .catch(() => false)
      .then((shown) => wanted && (shown ? setSharp(true) : onFailed()));
    return () => {
      wanted = false;
    };
  }, [held]);
  return <canvas ref={canvas} class={sharp ? 'sharp' : 'blurred'} />;
}

function Viewer(props: Props & { onClose: () => void }): JSX.Element {
  const { group, file, picture, onClose } = props;
  const { run, busy, problem } = useAction();
  return (
    <Dialog title={file.name} onClose={onClose}>
      <div class="viewed" role="img" aria-label={file.name} style={{ '--shape': picture.width / picture.height }}>
        <Drawing {...props} side={LARGE_SIDE} />
      </div>
      <Problem text={problem} />
      <Button icon={Download} busy={busy} onClick={() => run(() => saveFile(group, file, () => undefined))}>
        {t('fileSaveVerb')}
      </Button>
    </Dialog>
  );
}

/** Its size comes from the message, so the conversation does not jump when the picture arrives. */
export function Preview(props: Props & { near: boolean }): JSX.Element {
  const { file, picture, held, near } = props;
  const [viewing, setViewing] = useState(false);
  const scale = Math.min(1, MOST_WIDE / picture.width, MOST_HIGH / picture.height);
  const [width, height] = [picture.width, picture.height].map((side) => Math.max(LEAST_SIDE, Math.round(side * scale)));
  return (
    <>
      <button
        type="button"
        class="preview"
        style={{ '--width': width, '--height': height }}
        aria-label={t('fileView', file.name)}
        aria-haspopup="dialog"
        disabled={!held}
        onClick={() => setViewing(true)}
      >
        <Drawing {...props} held={held && near} side={SMALL_SIDE} />
      </button>
      {viewing && held && <Viewer {...props} onClose={() => setViewing(false)} />}
    </>
  );
}
