import type { ALERTS_REQUESTS } from '../api/alerts.ts';
import type { HandlersFor, Services } from './services.ts';

export function alertsHandlers(_services: Services): HandlersFor<keyof typeof ALERTS_REQUESTS> {
  return {};
}
