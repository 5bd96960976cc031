import type { JSX } from 'preact';

export function NotificationSettings(_: Record<never, never>): JSX.Element | null {
  return null;
}
