import type { Network, Socket } from '../core/ports.ts';

/** Dials no relay until `over` has resolved. Nothing is sent on a socket before it opens. */
export function diallingAfter(over: Promise<void>, connect: Network['connect']): Network['connect'] {
  return (url, events) => {
    let socket: Socket | undefined;
    let closed = false;
    void over.then(() => {
      if (!closed) socket = connect(url, events);
    });
    return {
      send: (text) => socket?.send(text),
      close(): void {
        closed = true;
        socket?.close();
      },
    };
  };
}
