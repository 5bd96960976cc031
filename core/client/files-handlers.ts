import type { FILES_REQUESTS } from '../api/files.ts';
import type { HandlersFor, Services } from './services.ts';

export function filesHandlers(_services: Services): HandlersFor<keyof typeof FILES_REQUESTS> {
  return {};
}
