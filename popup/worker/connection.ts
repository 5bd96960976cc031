import browser, { type Runtime } from 'webextension-polyfill';
import type { ParamsInput, Result } from '../../core/api/requests.ts';
import { CHANGES_PORT, type Change } from '../../core/api/views.ts';
import { type Ask, createAsk } from './channel.ts';

const FIRST_RECONNECT_DELAY = 100;
const LONGEST_RECONNECT_DELAY = 5000;

export const ask: Ask = createAsk((request) => browser.runtime.sendMessage(request));

const listeners = new Set<(change: Change) => void>();

/** Returns the function that stops listening. */
export function onChange(listener: (change: Change) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function announce(change: Change): void {
  for (const listener of listeners) listener(change);
}

type Wanted = ParamsInput<'messages'>;
type Answered = { params: Wanted; value: Result<'messages'> };

let connected: Runtime.Port | undefined;
const interest: { watched: string | null; ahead: Wanted | null } = { watched: null, ahead: null };
/** Came with the latest change. */
let answered: Answered | undefined;

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The worker forgets it along with the port, so a view that has closed watches nothing. */
function tellInterest(changes: Partial<typeof interest>): void {
  if (isSame({ ...interest, ...changes }, interest)) return;
  Object.assign(interest, changes);
  try {
    connected?.postMessage(interest);
  } catch {
    // The port has just closed, and the next one is told.
  }
}

export const tellWatched = (watched: string | null): void => tellInterest({ watched });

/** Has the worker answer this with each change of its group, which spares a new message two trips between here and there. */
export const askAhead = (ahead: Wanted | null): void => tellInterest({ ahead });

export async function askForMessages(params: Wanted): Promise<Result<'messages'>> {
  const ready = answered;
  answered = undefined;
  return ready && isSame(ready.params, params) ? ready.value : ask('messages', params);
}

/** Keeps a port open for as long as the page lives. Connecting wakes a worker that has ended. */
export function followChanges(delay: number = FIRST_RECONNECT_DELAY): void {
  const opened = Date.now();
  const port = browser.runtime.connect({ name: CHANGES_PORT });
  connected = port;
  if (interest.watched || interest.ahead) port.postMessage(interest);
  port.onMessage.addListener((message) => {
    const change = message as Change & { answered?: Answered };
    answered = change.answered;
    announce({ group: change.group });
  });
  port.onDisconnect.addListener(() => {
    const wait = Date.now() - opened > LONGEST_RECONNECT_DELAY ? FIRST_RECONNECT_DELAY : delay;
    setTimeout(() => {
      followChanges(Math.min(wait * 2, LONGEST_RECONNECT_DELAY));
      // Anything may have changed while the port was down.
      announce({ group: null });
    }, wait);
  });
}
