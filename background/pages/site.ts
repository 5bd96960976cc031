import type { Runtime } from 'webextension-polyfill';

function hostOf(address: string | undefined): string | null {
  return (address && URL.parse(address)?.hostname) || null;
}

/**
 * As the browser tells it, never the page. A sandboxed frame has only an address, and a blank one only an origin.
 * One with neither, such as a `data:` frame, is of its tab's site.
 */
export const siteOfFrame = ({
  origin,
  url,
  frameId,
  tab,
}: Runtime.MessageSender & { origin?: string }): string | null =>
  hostOf(origin) ?? hostOf(url) ?? (frameId === 0 ? null : hostOf(tab?.url));

export const siteOfTab = (sender: Runtime.MessageSender): string | null =>
  sender.frameId === 0 ? siteOfFrame(sender) : hostOf(sender.tab?.url);
