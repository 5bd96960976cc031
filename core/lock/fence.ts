import type { Host, PeerChannel, Socket } from '../ports.ts';

const nothing = (): void => {};

/** A host for one session. After `end`, no timer, socket or link of that session lives on, whoever began it. */
export function fence(outer: Host): { host: Host; end(): void } {
  const closers = new Set<() => void>();
  let ended = false;

  /** `start` is given the function to call when the thing ends by itself. Returns the function that closes it. */
  function track(start: (over: () => void) => () => void): () => void {
    if (ended) return nothing;
    const close = (): void => {
      closers.delete(close);
      stop();
    };
    const stop = start(() => closers.delete(close));
    closers.add(close);
    return close;
  }

  function connection<Events extends { closed(): void }, Opened extends { close(): void }>(
    events: Events,
    open: (events: Events) => Opened,
  ): { opened: Opened | undefined; close(): void } {
    let opened: Opened | undefined;
    const close = track((over) => {
      const closed = (): void => {
        over();
        events.closed();
      };
      opened = open({ ...events, closed });
      return () => opened?.close();
    });
    return { opened, close };
  }

  const { clock, network } = outer;
  const host: Host = {
    ...outer,
    clock: {
      now: () => clock.now(),
      after: (ms, task) =>
        track((over) =>
          clock.after(ms, () => {
            over();
            task();
          }),
        ),
    },
    network: {
      connect(url, events): Socket {
        const { opened, close } = connection(events, (watched) => network.connect(url, watched));
        return { send: (text) => opened?.send(text), close };
      },
      link(servers, offer, events): PeerChannel {
        const { opened, close } = connection(events, (watched) => network.link(servers, offer, watched));
        return { accept: (answer) => opened?.accept(answer), send: (frame) => opened?.send(frame), close };
      },
      relayTime: async (url) => (ended ? undefined : network.relayTime(url)),
    },
    // Work that was under way fails once the vault is closed, which is no fault.
    report: (error) => (ended ? undefined : outer.report(error)),
  };

  function end(): void {
    ended = true;
    for (const close of closers) close();
  }
  return { host, end };
}
