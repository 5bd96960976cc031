import type { SEARCH_REQUESTS } from '../api/search.ts';
import type { HandlersFor, Services } from './services.ts';

export function searchHandlers(_services: Services): HandlersFor<keyof typeof SEARCH_REQUESTS> {
  return {};
}
