import { useEffect } from 'preact/hooks';
import type { KeyView } from '../../core/api/keychain.ts';
import { type Live, live } from '../state/live.ts';
import { ask, onChange } from '../worker/connection.ts';

export const liveKeys: Live<KeyView[]> = live(() => ask('listKeys', {}));

/** Keeps the list fresh while a screen shows it. */
export function useLiveKeys(): KeyView[] | null {
  useEffect(() => {
    void liveKeys.refresh();
    return onChange(({ group }) => void (group === null && liveKeys.refresh()));
  }, []);
  return liveKeys.value.value;
}
