import { type LucideIcon, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { IconButton } from '../ui/button.tsx';

interface Props {
  icon: LucideIcon;
  title: string;
  excerpt?: string | undefined;
  cancel: string;
  onCancel: () => void;
}

/** Says what the field below is being used for. */
export function IntentBar({ icon: Icon, title, excerpt, cancel, onCancel }: Props): JSX.Element {
  return (
    <div class="intent">
      <Icon />
      <p class="lines" role="status">
        <strong class="clip">{title}</strong>
        <span class="clip hint" dir="auto">
          {excerpt}
        </span>
      </p>
      <IconButton icon={X} label={cancel} onClick={onCancel} />
    </div>
  );
}
