import browser from 'webextension-polyfill';

/** The icon has room for about three characters. */
const MAX_SHOWN = 99;

let shown: string | undefined;

export async function showUnread(total: number): Promise<void> {
  const text = total > MAX_SHOWN ? `${MAX_SHOWN}+` : total > 0 ? String(total) : '';
  if (text === shown) return;
  shown = text;
  await Promise.all([
    browser.action.setBadgeBackgroundColor({ color: '#c62828' }),
    browser.action.setBadgeTextColor({ color: '#ffffff' }),
    browser.action.setBadgeText({ text }),
  ]);
}
