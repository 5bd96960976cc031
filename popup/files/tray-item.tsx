import { FileIcon, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { t } from '../text/t.ts';
import { IconButton } from '../ui/button.tsx';
import { FileName } from './file-name.tsx';
import type { Item } from './pending.ts';
import { draw, drawBlur } from './pictures.ts';
import { sizeText } from './sizes.ts';

function Thumbnail({ item: { thumbnail, picture } }: { item: Item }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    if (canvas.current && thumbnail) draw(canvas.current, thumbnail, thumbnail.width, thumbnail.height);
    else if (canvas.current && picture) drawBlur(canvas.current, picture.blur);
  }, [thumbnail, picture?.blur]);
  return <span class="file-emblem">{picture ? <canvas ref={canvas} /> : <FileIcon />}</span>;
}

function Standing({ item: { name, size, share, problem, complete, cleaning } }: { item: Item }): JSX.Element {
  const trouble = problem ?? (!complete && share === undefined && t('uploadUnfinished'));
  if (trouble) {
    return (
      <span class="file-problem" role="alert">
        {trouble}
      </span>
    );
  }
  return (
    <>
      {cleaning === 'kept' && (
        <span class="caution" role="alert">
          {t('uploadNotCleaned')}
        </span>
      )}
      {share !== undefined && <progress value={share} aria-label={t('uploadAdding', name)} />}
      {share === undefined && cleaning !== 'kept' && (
        <span class="hint">{`${sizeText(size)} · ${t(cleaning ? 'uploadCleaned' : 'uploadAsItIs')}`}</span>
      )}
    </>
  );
}

export function TrayItem({ item, onRemove }: { item: Item; onRemove: () => void }): JSX.Element {
  return (
    <li class="file">
      <Thumbnail item={item} />
      <span class="lines">
        <FileName name={item.name} />
        <Standing item={item} />
      </span>
      <IconButton icon={X} label={t('uploadRemove', item.name)} onClick={onRemove} />
    </li>
  );
}
