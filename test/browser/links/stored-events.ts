import { on, once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { STORED_KIND } from '../../../core/nostr/event.ts';

/** The size of each envelope that a relay holds. */
export async function storedSizes(relay: string): Promise<number[]> {
  const socket = new WebSocket(relay);
  await once(socket, 'open');
  socket.send(JSON.stringify(['REQ', 'all', { kinds: [STORED_KIND], limit: 500 }]));
  const sizes: number[] = [];
  for await (const [data] of on(socket, 'message')) {
    const [type, , event] = JSON.parse(String(data));
    if (type === 'EOSE') break;
    if (type !== 'EVENT') throw new Error(`The relay said ${data}`);
    sizes.push(Buffer.byteLength(event.content, 'base64'));
  }
  socket.close();
  return sizes;
}

/** Stands in front of a relay. Once shut, it lets no new event be stored, and still passes the signalling. */
export async function startGate(relay: string) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  onTestFinished(() => server.close());
  const gate = { url: `ws://127.0.0.1:${(server.address() as AddressInfo).port}`, shut: false, bytesPassed: 0 };

  server.on('connection', (client) => {
    const onward = new WebSocket(relay).on('open', () => client.resume());
    client.pause();
    client.on('message', (data) => {
      const text = String(data);
      const [type, event] = JSON.parse(text);
      if (gate.shut && type === 'EVENT' && event.kind === STORED_KIND) {
        client.send(JSON.stringify(['OK', event.id, false, 'blocked: the disk is full']));
      } else {
        gate.bytesPassed += text.length;
        onward.send(text);
      }
    });
    onward.on('message', (data) => client.send(String(data)));
    client.on('error', () => {}).on('close', () => onward.terminate());
    onward.on('error', () => {}).on('close', () => client.terminate());
  });
  return gate;
}
