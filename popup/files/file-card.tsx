import { ArrowDownToLine, FileIcon, Save, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { AttachmentView, FileState, Hindrance } from '../../core/api/files.ts';
import { useAction } from '../state/use-action.ts';
import { type MessageKey, t } from '../text/t.ts';
import { IconButton } from '../ui/button.tsx';
import { ask } from '../worker/connection.ts';
import { FileName } from './file-name.tsx';
import { saveFile } from './reading.ts';
import { sizeText } from './sizes.ts';

const HINDRANCES: Record<Hindrance, MessageKey> = {
  nobody: 'fileNobody',
  unlinked: 'fileUnlinked',
  'links-off': 'fileLinksOff',
  offline: 'fileOffline',
  'no-room': 'fileNoRoom',
  'not-a-member': 'fileNotMember',
};

interface Props {
  group: string;
  file: AttachmentView;
  state: FileState | null;
}

function summaryOf({ size }: AttachmentView, state: FileState | null): string {
  if (state?.state !== 'fetching' || (state.share === 0 && state.hindrance)) return sizeText(size);
  return state.share === 0 ? t('fileLooking') : t('fileProgress', sizeText(state.share * size), sizeText(size));
}

export function FileCard({ group, file, state }: Props): JSX.Element {
  const { run, problem } = useAction();
  const [saved, setSaved] = useState<number | null>(null);
  const fetching = state?.state === 'fetching' ? state : undefined;
  const fetch = (): Promise<unknown> => ask('fetchFile', { group, file: file.id, asked: true });
  const save = (): Promise<unknown> => saveFile(group, file, setSaved).finally(() => setSaved(null));
  const stop = (): Promise<unknown> => ask('freeFiles', { group, files: [file.id] });
  const [icon, label, act] =
    state?.state === 'held'
      ? [Save, t('fileSave', file.name), save]
      : fetching
        ? [X, t('fileStop', file.name), stop]
        : [ArrowDownToLine, t('fileDownload', file.name), fetch];
  return (
    <div class="file-card">
      <div class="file">
        <span class="file-emblem">
          <FileIcon />
        </span>
        <span class="lines">
          <FileName name={file.name} />
          <span class="file-note">{saved === null ? summaryOf(file, state) : t('fileSaving')}</span>
        </span>
        <IconButton icon={icon} label={label} onClick={() => state && run(act)} />
      </div>
      {saved !== null && <progress value={saved} aria-label={t('fileSave', file.name)} />}
      {fetching && !fetching.hindrance && (
        <progress value={fetching.share} aria-label={t('fileDownloading', file.name)} />
      )}
      {fetching?.hindrance && (
        <p class="file-note">
          {t(HINDRANCES[fetching.hindrance])}{' '}
          {fetching.hindrance === 'unlinked' && (
            <button type="button" onClick={() => run(fetch)}>
              {t('tryAgain')}
            </button>
          )}
        </p>
      )}
      {problem && (
        <p class="file-note" role="alert">
          {problem}
        </p>
      )}
    </div>
  );
}
