import { once } from 'node:events';
import { createServer, type IncomingMessage, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocket, WebSocketServer } from 'ws';

export type Direction = 'to-relay' | 'from-relay';

export interface RelayProxy {
  readonly url: string;
  /** TCP connections so far, whatever they were for. */
  readonly connections: number;
  /** Each request's line, headers and body, and each message in either direction, as the relay's operator sees them. */
  readonly traffic: Buffer[];
  /** The messages that `lose` has held back. */
  readonly lost: string[];
  /** From now on, passes no message in this direction. Null ends that. */
  lose(direction: Direction | null): void;
  /** Sends every client a message, as if from the relay. */
  tell(message: string | Buffer): void;
  close(): void;
}

/** Stands in front of the relay on this loopback port, and records all that passes. */
export async function startProxy(port: number): Promise<RelayProxy> {
  const traffic: Buffer[] = [];
  const lost: string[] = [];
  let connections = 0;
  let losing: Direction | null = null;

  function recordHead({ method, url, rawHeaders }: IncomingMessage): void {
    traffic.push(Buffer.from([method, url, ...rawHeaders].join('\n')));
  }

  function forward(from: WebSocket, to: WebSocket, direction: Direction): void {
    from.on('message', (data: Buffer, binary) => {
      traffic.push(data);
      if (losing === direction) lost.push(String(data));
      else to.send(data, { binary });
    });
    from.on('error', () => to.terminate());
    from.on('close', () => to.terminate());
  }

  const server = createServer((incoming, outgoing) => {
    recordHead(incoming);
    incoming.on('data', (chunk) => traffic.push(chunk));
    const { method, url: path, headers } = incoming;
    const onward = request({ host: '127.0.0.1', port, method, path, headers }, (reply) => {
      reply.pipe(outgoing.writeHead(reply.statusCode as number, reply.headers));
    });
    incoming.pipe(onward).on('error', () => outgoing.destroy());
  });
  const sockets = new WebSocketServer({ noServer: true });
  server.on('connection', () => connections++);
  server.on('upgrade', (incoming, socket, head) => {
    recordHead(incoming);
    const relay = new WebSocket(`ws://127.0.0.1:${port}`);
    socket.on('error', () => relay.terminate());
    relay.on('error', () => socket.destroy());
    relay.on('open', () =>
      sockets.handleUpgrade(incoming, socket, head, (client) => {
        forward(client, relay, 'to-relay');
        forward(relay, client, 'from-relay');
      }),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `ws://127.0.0.1:${(server.address() as AddressInfo).port}`,
    get connections() {
      return connections;
    },
    traffic,
    lost,
    lose(direction) {
      losing = direction;
    },
    tell(message) {
      for (const client of sockets.clients) client.send(message);
    },
    close() {
      for (const client of sockets.clients) client.terminate();
      server.close().closeAllConnections();
    },
  };
}
