import type { LucideIcon } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';

interface ButtonProps {
  look?: 'primary' | 'plain' | 'quiet' | 'danger';
  icon?: LucideIcon;
  small?: boolean;
  submit?: boolean;
  /** Dims the button without disabling it, because a disabled button drops the focus. */
  busy?: boolean;
  /** A fuller name, where several buttons show the same word. */
  label?: string;
  onClick?: () => void;
  children: ComponentChildren;
}

export function Button({ look = 'plain', icon: Icon, ...props }: ButtonProps): JSX.Element {
  return (
    <button
      type={props.submit ? 'submit' : 'button'}
      class={`button ${look}${props.small ? ' small' : ''}`}
      aria-disabled={props.busy || undefined}
      aria-label={props.label}
      onClick={props.onClick}
    >
      {Icon && <Icon />}
      {props.children}
    </button>
  );
}

interface IconButtonProps {
  icon: LucideIcon;
  label: string;
  class?: string;
  onClick: () => void;
}

export function IconButton({ icon: Icon, label, class: extra = '', onClick }: IconButtonProps): JSX.Element {
  return (
    <button type="button" class={`icon-button ${extra}`} aria-label={label} title={label} onClick={onClick}>
      <Icon />
    </button>
  );
}

/** A full-width line in a list of things to do. */
export function ActionRow(props: IconButtonProps & { danger?: boolean }): JSX.Element {
  return (
    <button type="button" class={props.danger ? 'row action danger' : 'row action'} onClick={props.onClick}>
      <props.icon />
      {props.label}
    </button>
  );
}
