export interface Sender {
  url?: string;
  origin?: string;
}

/**
 * Whether a message came from the extension's own file at `url`. The extension's id proves nothing:
 * content scripts carry it too, and they run in a web page's process.
 */
export function sentBy(sender: Sender | undefined, url: string): boolean {
  if (sender?.url?.split(/[?#]/)[0] !== url) return false;
  // A sandboxed frame has the address but not the origin. Chromium names no origin for a service worker.
  return sender.origin === undefined || url.startsWith(`${sender.origin}/`);
}
