import { useLayoutEffect, useState } from 'preact/hooks';
import { onChange } from '../worker/connection.ts';
import { type Live, live } from './live.ts';

/** Fetches at once, and again after each change of `group`, or with null of the account. */
export function useFetched<T>(fetch: () => Promise<T>, group: string | null = null): Live<T> {
  const [fetched] = useState(() => live(fetch));
  useLayoutEffect(() => {
    void fetched.refresh();
    return onChange((change) => {
      if (change.group === null || change.group === group) void fetched.refresh();
    });
  }, []);
  return fetched;
}
