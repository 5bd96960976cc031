import type { JSX } from 'preact';
import type { MessageView } from '../../core/api/views.ts';

export function Attachments(_: { group: string; channel: string; message: MessageView }): JSX.Element | null {
  return null;
}
