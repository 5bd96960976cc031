import type { JSX } from 'preact';

export function StorageLink(_: Record<never, never>): JSX.Element | null {
  return null;
}
