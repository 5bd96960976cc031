import { ChevronDown } from 'lucide-preact';
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';

interface SelectProps<T> {
  label: string;
  value: T;
  options: readonly { value: T; label: string }[];
  onChange: (value: T) => void;
}

export function Select<T>({ label, value, options, onChange }: SelectProps<T>): JSX.Element {
  const id = useId();
  function choose(index: number): void {
    const option = options[index];
    if (option) onChange(option.value);
  }
  return (
    <div class="choice">
      <label for={id}>{label}</label>
      <span class="select">
        <select
          id={id}
          class="input"
          value={String(value)}
          onChange={(event) => choose(event.currentTarget.selectedIndex)}
        >
          {options.map((option) => (
            <option key={option.label} value={String(option.value)}>
              {option.label}
            </option>
          ))}
        </select>
        <ChevronDown />
      </span>
    </div>
  );
}

interface CheckboxProps {
  label: string;
  hint?: string;
  checked: boolean;
  disabled?: boolean;
  onChange: (checked: boolean) => void;
}

export function Checkbox({ label, hint, checked, disabled, onChange }: CheckboxProps): JSX.Element {
  const id = useId();
  return (
    <label class="choice">
      <span class="lines">
        <span id={id}>{label}</span>
        {hint && (
          <span class="hint" id={`${id}-hint`}>
            {hint}
          </span>
        )}
      </span>
      <input
        type="checkbox"
        aria-labelledby={id}
        aria-describedby={hint && `${id}-hint`}
        checked={checked}
        disabled={disabled}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
    </label>
  );
}
