import { AtSign } from 'lucide-preact';
import type { JSX } from 'preact';
import { MAX_UNREAD } from '../../core/limits.ts';
import { plural } from '../text/t.ts';

interface Props {
  unread: number;
  mentions: number;
  /** The user does not want to be told of these. */
  quiet: boolean;
}

export function Unread({ unread, mentions, quiet }: Props): JSX.Element {
  return (
    <>
      {mentions > 0 && <AtSign class="mentioned" role="img" aria-label={plural('mentions', mentions)} />}
      {unread > 0 && (
        <span class={quiet ? 'count quiet' : 'count'} role="img" aria-label={plural('unread', unread)}>
          {unread >= MAX_UNREAD ? `${MAX_UNREAD}+` : unread}
        </span>
      )}
    </>
  );
}
