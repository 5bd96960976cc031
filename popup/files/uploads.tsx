import type { JSX } from 'preact';

/** The files that wait beside one channel's message field. */
export interface Uploads {
  /** From a paste. */
  add(files: readonly File[]): void;
  /** Some are still being read in, so the message must wait. */
  busy: boolean;
  /** The complete ones, for `send`. */
  ready: string[];
  /** Takes these out of sight while their message goes. The returned function brings them back if it fails. */
  take(ids: readonly string[]): () => void;
}

export function useUploads(_group: string, _channel: string): Uploads {
  return { add: () => undefined, busy: false, ready: [], take: () => () => undefined };
}

/** Above the field. It also takes files dropped anywhere on the page. */
export function UploadTray(_: { uploads: Uploads }): JSX.Element | null {
  return null;
}

export function AttachButton(_: { uploads: Uploads }): JSX.Element | null {
  return null;
}
