import type { INBOX_REQUESTS } from '../api/inbox.ts';
import type { HandlersFor, Services } from './services.ts';

export function inboxHandlers(_services: Services): HandlersFor<keyof typeof INBOX_REQUESTS> {
  return {};
}
