import browser from 'webextension-polyfill';

/** The small window that a badge or a field opens. */
export const inOwnWindow: boolean = new URLSearchParams(location.search).has('window');

export async function closeWindow(): Promise<void> {
  const { id } = await browser.tabs.getCurrent();
  if (id !== undefined) await browser.tabs.remove(id);
}
