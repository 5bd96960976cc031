import { CircleAlert } from 'lucide-preact';
import type { ComponentChildren, JSX, TargetedEvent } from 'preact';
import { useId } from 'preact/hooks';
import { useFocus } from './focus.ts';

export function Form({ onSubmit, children }: { onSubmit: () => void; children: ComponentChildren }): JSX.Element {
  function submit(event: Event): void {
    event.preventDefault();
    onSubmit();
  }
  return (
    <form class="stack" noValidate onSubmit={submit}>
      {children}
    </form>
  );
}

export function Problem({ text, id }: { text: string | null | undefined; id?: string }): JSX.Element | null {
  if (!text) return null;
  return (
    <p class="problem" role="alert" id={id}>
      <CircleAlert />
      {text}
    </p>
  );
}

interface FieldProps {
  label: string;
  value: string;
  onInput: (value: string) => void;
  maxLength: number;
  hint?: string;
  problem?: string | null;
  placeholder?: string;
  /** Makes it a field of several lines. */
  rows?: number;
  /** For codes and addresses: fixed width, left to right, and kept from the spelling checker. */
  code?: boolean;
  secret?: boolean;
  focus?: boolean;
  /** A button that sits beside the field. */
  children?: ComponentChildren;
}

export function Field(props: FieldProps): JSX.Element {
  const id = useId();
  const ref = useFocus<HTMLInputElement & HTMLTextAreaElement>(props.focus ?? false);
  const control = {
    id,
    ref,
    class: props.code ? 'input code' : 'input',
    dir: props.code ? 'ltr' : 'auto',
    value: props.value,
    maxLength: props.maxLength,
    placeholder: props.placeholder,
    autocomplete: 'off',
    spellcheck: !props.code && props.rows !== undefined,
    'aria-invalid': Boolean(props.problem),
    'aria-describedby': props.problem || props.hint ? `${id}-note` : undefined,
    onInput: (event: TargetedEvent<HTMLInputElement | HTMLTextAreaElement>) => props.onInput(event.currentTarget.value),
  } as const;
  const line = props.secret ? <input type="password" {...control} /> : <input type="text" {...control} />;
  return (
    <div class="field">
      <label for={id}>{props.label}</label>
      <div class="beside">
        {props.rows ? <textarea rows={props.rows} {...control} /> : line}
        {props.children}
      </div>
      <Problem text={props.problem} id={`${id}-note`} />
      {props.hint && !props.problem && (
        <p class="hint" id={`${id}-note`}>
          {props.hint}
        </p>
      )}
    </div>
  );
}
