import { X } from 'lucide-preact';
import type { ComponentChildren, JSX, RefObject } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button, IconButton } from './button.tsx';
import { Problem } from './form.tsx';

interface DialogProps {
  title: string;
  onClose: () => void;
  children: ComponentChildren;
}

const EDGE = 8;

/** Open dialogs, innermost last. */
const open: HTMLDialogElement[] = [];

function useModal(onClose: () => void): RefObject<HTMLDialogElement | null> {
  const ref = useRef<HTMLDialogElement>(null);
  const close = useRef(onClose);
  close.current = onClose;

  useLayoutEffect(() => {
    const dialog = ref.current;
    if (!dialog) return;
    function onKeyDown(event: KeyboardEvent): void {
      if (event.key !== 'Escape' || event.isComposing || open.at(-1) !== dialog) return;
      // An Escape that the page leaves alone closes the whole popup.
      event.preventDefault();
      event.stopImmediatePropagation();
      close.current();
    }
    function onPointerDown(event: PointerEvent): void {
      // The content fills the dialog, so only its backdrop can be the target.
      if (event.target === dialog) close.current();
    }
    open.push(dialog);
    dialog.showModal();
    dialog.querySelector<HTMLElement>(':is(input[type=text], input[type=password], textarea)')?.focus();
    dialog.addEventListener('pointerdown', onPointerDown);
    // On the document, because the focus leaves the dialog when the focused control is removed.
    document.addEventListener('keydown', onKeyDown);
    return () => {
      document.removeEventListener('keydown', onKeyDown);
      open.splice(open.indexOf(dialog), 1);
      // Closing, unlike removal, hands the focus back to where it was.
      dialog.close();
    };
  }, []);
  return ref;
}

/** A small dialog beside the control that opened it. It has no heading, so `title` is only its name. */
export function Popover({ title, anchor, onClose, children }: DialogProps & { anchor: DOMRect }): JSX.Element {
  const ref = useModal(onClose);
  useLayoutEffect(() => {
    const dialog = ref.current;
    if (!dialog) return;
    const { offsetWidth: width, offsetHeight: height } = dialog;
    const within = (start: number, room: number): string => `${Math.max(EDGE, Math.min(start, room - EDGE))}px`;
    const fitsBelow = anchor.bottom + height + EDGE < innerHeight;
    dialog.style.left = within(anchor.left + (anchor.width - width) / 2, innerWidth - width);
    dialog.style.top = within(fitsBelow ? anchor.bottom : anchor.top - height, innerHeight - height);
  }, []);
  return (
    <dialog ref={ref} class="popover" aria-label={title} onCancel={onClose}>
      <div>{children}</div>
    </dialog>
  );
}

export function Dialog({ title, onClose, children }: DialogProps): JSX.Element {
  const id = useId();
  const ref = useModal(onClose);
  return (
    <dialog ref={ref} aria-labelledby={id} onCancel={onClose}>
      <div class="dialog-head">
        <h2 id={id}>{title}</h2>
        <IconButton icon={X} label={t('close')} onClick={onClose} />
      </div>
      <div class="dialog-body stack">{children}</div>
    </dialog>
  );
}

interface ConfirmProps extends DialogProps {
  verb: string;
  harmless?: boolean;
  act: () => Promise<unknown>;
}

/** Stays open, with the reason, if the act fails. */
export function Confirm({ title, verb, harmless, act, onClose, children }: ConfirmProps): JSX.Element {
  const { run, busy, problem } = useAction();
  return (
    <Dialog title={title} onClose={onClose}>
      {children}
      <Problem text={problem} />
      <div class="buttons">
        <Button onClick={onClose}>{t('cancel')}</Button>
        <Button look={harmless ? 'primary' : 'danger'} busy={busy} onClick={() => run(() => act().then(onClose))}>
          {verb}
        </Button>
      </div>
    </Dialog>
  );
}
