import browser from 'webextension-polyfill';
import { subjectOf } from '../../core/alerts/ids.ts';
import type { Alert } from '../../core/api/alerts.ts';

const t = (key: string, ...values: string[]): string => browser.i18n.getMessage(key, values);

/**
 * Someone else's text, as one line that cannot reorder the words around it. Many Linux desktops read markup in a
 * notification, and a browser may or may not escape it. So whatever could begin a tag or an entity becomes a look-alike.
 */
function inert(text: string): string {
  const line = text
    .replace(/[\u202a-\u202e\u2066-\u2069\p{Cs}]/gu, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replaceAll('<', '\uff1c')
    .replace(/&(?=[#\w]+;)/g, '\uff06');
  return /^[ -~]*$/.test(line) ? line : `\u2068${line}\u2069`;
}

export function wordsOf({ id, count, latest }: Alert): { title: string; message: string } {
  const many = count > 1 ? count.toLocaleString() : undefined;
  const app = t('extensionName');
  if (subjectOf(id).kind === 'request') {
    const one = latest?.author ? t('desktopRequestFrom', inert(latest.author)) : t('desktopRequest');
    return { title: app, message: many ? t('desktopRequests', many) : one };
  }
  if (!latest) return { title: app, message: many ? t('desktopMessages', many) : t('desktopMessage') };
  const [author, text] = [inert(latest.author), inert(latest.text)];
  const name = latest.group === null ? author : inert(latest.group) || t('unnamedGroup');
  const place = latest.channel ? t('desktopChannel', name, inert(latest.channel)) : name;
  return {
    title: many ? t('desktopCounted', place, many) : place,
    message: latest.group === null ? text : t('desktopSaid', author, text),
  };
}
