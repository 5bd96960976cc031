import type { SIGNED_REQUESTS } from '../api/signed.ts';
import type { HandlersFor, Services } from './services.ts';

export function signedHandlers(_services: Services): HandlersFor<keyof typeof SIGNED_REQUESTS> {
  return {};
}
