import type { IDENTITY_REQUESTS } from '../api/identity.ts';
import type { HandlersFor, Services } from './services.ts';

export function identityHandlers(_services: Services): HandlersFor<keyof typeof IDENTITY_REQUESTS> {
  return {};
}
