import { Maximize2, Paperclip } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { afterMessages } from '../state/after-messages.ts';
import { inTab, openInTab, redirect } from '../state/navigation.ts';
import { groupRoute, MAIN_VIEW } from '../state/route.ts';
import { useRefresh } from '../state/use-fetched.ts';
import { t } from '../text/t.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { type Item, pendingAt } from './pending.ts';
import { TrayItem } from './tray-item.tsx';
import { useDrop } from './use-drop.ts';

/** The files that wait beside one channel's message field. */
export interface Uploads {
  /** From a paste. */
  add(files: readonly File[]): void;
  /** Some are still being read in, so the message must wait. */
  busy: boolean;
  /** The complete ones, for `send`. */
  ready: string[];
  /** Takes these out of sight while their message goes. The returned function brings them back if it fails. */
  take(ids: readonly string[]): () => void;
  items: Item[];
  remove(id: string): void;
  moveToTab(): void;
}

export function useUploads(group: string, channel: string): Uploads {
  const pending = pendingAt(group, channel);
  useRefresh(
    useMemo(() => afterMessages(pending.catchUp), [pending]),
    group,
  );
  const items = pending.items.value.filter(({ taken }) => !taken);
  const mark = (ids: readonly string[], taken: boolean): void => {
    for (const id of ids) pending.update(id, { taken });
  };
  return {
    items,
    add: (files) => pending.add(files),
    remove: (id) => pending.remove(id),
    busy: items.some(({ share }) => share !== undefined),
    ready: items.filter(({ complete }) => complete).map(({ id }) => id),
    take(ids) {
      mark(ids, true);
      return () => {
        mark(ids, false);
        void pending.catchUp();
      };
    },
    moveToTab() {
      redirect(groupRoute(group, MAIN_VIEW, { channel }));
      void openInTab();
    },
  };
}

const focusField = (near: Element | null): void => near?.closest('.composer')?.querySelector('textarea')?.focus();

/** Above the field. It also takes files dropped anywhere on the page. */
export function UploadTray({ uploads }: { uploads: Uploads }): JSX.Element | null {
  const list = useRef<HTMLUListElement>(null);
  const over = useDrop(uploads.add);
  // What is said of the newest file must be seen before it is sent.
  const newest = uploads.items.at(-1);
  useLayoutEffect(() => void list.current?.scrollTo(0, list.current.scrollHeight), [newest?.id, newest?.cleaning]);
  const remove = (id: string): void => {
    focusField(list.current);
    uploads.remove(id);
  };
  return (
    <>
      {over && (
        <p class="drop-here">
          <Paperclip />
          {t('dropFiles')}
        </p>
      )}
      {uploads.items.length > 0 && (
        <ul class="tray" ref={list} aria-label={t('uploadsLabel')}>
          {uploads.items.map((item) => (
            <TrayItem key={item.id} item={item} onRemove={() => remove(item.id)} />
          ))}
        </ul>
      )}
    </>
  );
}

export function AttachButton({ uploads }: { uploads: Uploads }): JSX.Element | null {
  const picker = useRef<HTMLInputElement>(null);
  const [explaining, setExplaining] = useState(false);
  const take = (input: HTMLInputElement): void => {
    uploads.add(Array.from(input.files ?? []));
    input.value = '';
    focusField(input);
  };
  return (
    <>
      <IconButton
        icon={Paperclip}
        label={t('attach')}
        class="attach"
        onClick={() => (inTab ? picker.current?.click() : setExplaining(true))}
      />
      <input ref={picker} type="file" multiple hidden onChange={(event) => take(event.currentTarget)} />
      {explaining && (
        <Dialog title={t('attach')} onClose={() => setExplaining(false)}>
          <p>{t('attachInTabText')}</p>
          <Button look="primary" icon={Maximize2} onClick={uploads.moveToTab}>
            {t('attachInTab')}
          </Button>
        </Dialog>
      )}
    </>
  );
}
