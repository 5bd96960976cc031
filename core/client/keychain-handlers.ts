import type { KEYCHAIN_REQUESTS } from '../api/keychain.ts';
import type { HandlersFor, Services } from './services.ts';

export function keychainHandlers(_services: Services): HandlersFor<keyof typeof KEYCHAIN_REQUESTS> {
  return {};
}
