import { X } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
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

/** Open dialogs, innermost last. */
const open: HTMLDialogElement[] = [];

export function Dialog({ title, onClose, children }: DialogProps): JSX.Element {
  const id = useId();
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
    dialog.querySelector<HTMLElement>('.dialog-body :is(input[type=text], input[type=password], textarea)')?.focus();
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
