import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { Audience } from './audience.ts';
import { Connection, type Services } from './connection.ts';
import { answerHttp } from './http.ts';
import { Ingest } from './ingest.ts';
import type { AcceptedKinds } from './kinds.ts';
import type { Limits } from './limits.ts';
import { causeOf } from './refusal.ts';
import type { EventStore } from './store.ts';

const GOING_AWAY = 1001;
const SHUTDOWN_GRACE_MS = 1000;
/** Room above the WebSocket limit, so that a busy relay can still say so and answer its health route. */
const SPARE_SOCKETS = 256;

export interface RelaySettings {
  host: string;
  port: number;
  kinds: AcceptedKinds;
  limits: Limits;
  log: (line: string) => void;
}

export interface Relay {
  url: string;
  /** Answers the events already taken, then ends every connection. The store stays open. */
  close(): Promise<void>;
}

/** Gives the address that the server took. */
async function listen(server: Server, host: string, port: number): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    throw new Error(`cannot listen on ${host} port ${port}: ${causeOf(cause)}`, { cause });
  }
  return `ws://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}

export async function serveRelay(store: EventStore, { host, port, kinds, limits, log }: RelaySettings): Promise<Relay> {
  const audience = new Audience();
  const ingest = new Ingest(store, (checked) => audience.announce(checked), log);
  const stopping = new AbortController();
  const services: Services = { store, ingest, audience, kinds, limits, log, stopping: stopping.signal };
  const connections = new Set<Connection>();

  const server = createServer((request, response) => void answerHttp(request, response, services));
  server.maxConnections = limits.connections + SPARE_SOCKETS;
  const url = await listen(server, host, port);

  const sockets = new WebSocketServer({
    server,
    maxPayload: limits.messageBytes,
    verifyClient: (_client, decide) => {
      if (connections.size < limits.connections) decide(true);
      else decide(false, 503, `The relay has its limit of ${limits.connections} connections.`);
    },
  });
  sockets.on('error', (error) => log(`Cannot accept a connection: ${error.message}`));
  sockets.on('connection', (socket) => {
    const connection = new Connection(socket, services);
    connections.add(connection);
    socket.on('close', () => connections.delete(connection));
  });
  const heartbeat = setInterval(() => {
    for (const { outlet } of connections) outlet.ping();
  }, limits.pingSeconds * 1000);

  async function close(): Promise<void> {
    stopping.abort();
    clearInterval(heartbeat);
    sockets.close();
    const closed = new Promise((resolve) => server.close(resolve));
    await ingest.settled();
    for (const socket of sockets.clients) socket.close(GOING_AWAY, 'the relay is shutting down');
    const grace = setTimeout(() => {
      for (const socket of sockets.clients) socket.terminate();
      server.closeAllConnections();
    }, SHUTDOWN_GRACE_MS);
    await closed;
    clearTimeout(grace);
  }

  return { url, close };
}
