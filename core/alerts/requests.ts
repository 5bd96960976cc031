import type { Alert } from '../api/alerts.ts';
import type { Host } from '../ports.ts';
import { MINUTE } from '../scheduling.ts';
import { Shelf } from '../storage/shelf.ts';
import { requestId } from './ids.ts';

const STORAGE_KEY = 'requests';
/** Any stranger can send requests, so those that follow an announced one this closely come without a sound. */
const REST_TIME = 10 * MINUTE;

interface Announced {
  ids: string[];
  at: number | null;
}

/** At most one alert, for the requests that wait in the inbox. */
export async function takeRequests(
  { store, clock }: Host,
  waiting: readonly { id: string; name: string }[],
  watched: boolean,
): Promise<Alert[]> {
  if (waiting.length === 0) return [];
  const shelf = new Shelf(store, 'alerts/');
  const { ids, at } = (await shelf.get<Announced>(STORAGE_KEY)) ?? { ids: [], at: null };
  const fresh = waiting.findLast(({ id }) => !ids.includes(id));
  if (!fresh) return [];
  const silent = watched || (at !== null && Math.abs(clock.now() - at) < REST_TIME);
  shelf.put<Announced>(STORAGE_KEY, { ids: waiting.map(({ id }) => id), at: silent ? at : clock.now() });
  await shelf.flush();
  const latest = { group: null, channel: '', author: fresh.name, text: '' };
  return silent ? [] : [{ id: requestId(fresh.id), count: waiting.length, latest }];
}
