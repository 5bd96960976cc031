import type { Network, Socket, SocketEvents } from '../core/ports.ts';

const RELAY_TIME_TIMEOUT_MS = 5000;

/** The constructor throws on an address that the browser will not contact. The core sees a failed connection. */
function neverOpens(events: SocketEvents): Socket {
  const timer = setTimeout(() => events.closed());
  return { send: () => {}, close: () => clearTimeout(timer) };
}

function connect(url: string, events: SocketEvents): Socket {
  let socket: WebSocket;
  try {
    socket = new WebSocket(url);
  } catch {
    return neverOpens(events);
  }
  socket.onopen = () => events.opened();
  socket.onmessage = ({ data }) => {
    if (typeof data === 'string') events.received(data);
  };
  socket.onclose = () => events.closed();
  return {
    send(text: string): void {
      if (socket.readyState === WebSocket.OPEN) socket.send(text);
    },
    close(): void {
      socket.onopen = socket.onmessage = socket.onclose = null;
      socket.close();
    },
  };
}

/** An invite can name any relay, so the request carries nothing of the user's and goes nowhere else. */
async function relayTime(url: string): Promise<number | undefined> {
  const request = new AbortController();
  const timer = setTimeout(() => request.abort(), RELAY_TIME_TIMEOUT_MS);
  try {
    const { headers } = await fetch(url.replace(/^ws/, 'http'), {
      headers: { Accept: 'application/nostr+json' },
      credentials: 'omit',
      redirect: 'error',
      cache: 'no-store',
      referrerPolicy: 'no-referrer',
      signal: request.signal,
    });
    const time = Date.parse(headers.get('Date') ?? '');
    return Number.isNaN(time) ? undefined : time;
  } catch {
    return undefined;
  } finally {
    clearTimeout(timer);
    // Drops the body, which may be endless.
    request.abort();
  }
}

export const network: Omit<Network, 'link'> = { connect, relayTime };
