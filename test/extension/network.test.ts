import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { diallingAfter } from '../../background/late-dialling.ts';
import { network } from '../../background/network.ts';
import { clock } from '../../background/system.ts';
import { sleep } from '../../core/scheduling.ts';

/** Unlike a browser's, this class throws an error that nobody listens for. */
class QuietSocket extends WebSocket {
  constructor(url: string) {
    super(url);
    this.on('error', () => {});
  }
}

beforeEach(() => void vi.stubGlobal('WebSocket', QuietSocket));
afterEach(() => vi.useRealTimers());

async function serve(listener?: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { server, url: `ws://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

function connect(url: string) {
  const seen: string[] = [];
  const socket = network.connect(url, {
    opened: () => seen.push('opened'),
    received: (text) => seen.push(text),
    closed: () => seen.push('closed'),
  });
  return { socket, seen };
}

test('a connection carries text, drops binary frames, and reports its end', async () => {
  const { server, url } = await serve();
  new WebSocketServer({ server }).on('connection', (peer) => {
    peer.on('message', (data) => {
      peer.send(Uint8Array.of(1));
      peer.send(`echo ${data}`);
      peer.close();
    });
  });
  const { socket, seen } = connect(url);
  await expect.poll(() => seen).toEqual(['opened']);
  socket.send('hello');
  await expect.poll(() => seen).toEqual(['opened', 'echo hello', 'closed']);
});

test('a connection that we closed reports nothing more', async () => {
  const { server, url } = await serve();
  new WebSocketServer({ server });
  const emit = vi.spyOn(QuietSocket.prototype, 'emit');
  const { socket, seen } = connect(url);
  await expect.poll(() => seen).toEqual(['opened']);
  socket.close();
  await expect.poll(() => emit.mock.calls.map(([name]) => name)).toContain('close');
  expect(seen).toEqual(['opened']);
});

test('a refused handshake and an impossible address both end as closed, after connect has returned', async () => {
  const { url } = await serve((_, response) => response.writeHead(404).end());
  for (const address of [url, 'not an address']) {
    const { seen } = connect(address);
    expect(seen).toEqual([]);
    await expect.poll(() => seen).toEqual(['closed']);
  }
});

test('a new worker dials only after its head start, and not what was closed meanwhile', async () => {
  vi.useFakeTimers();
  const sent = [];
  const dial = vi.fn((url) => ({ send: (text) => sent.push([url, text]), close() {} }));
  const later = diallingAfter(sleep(clock, 300), dial);
  const kept = later('ws://kept', {});
  later('ws://closed', {}).close();
  await vi.advanceTimersByTimeAsync(100);
  expect(dial).not.toHaveBeenCalled();
  await vi.runAllTimersAsync();
  kept.send('hello');
  expect([dial.mock.calls.length, sent]).toEqual([1, [['ws://kept', 'hello']]]);
});

test("the relay's time comes from the header, and an endless body is dropped", async () => {
  let asked: IncomingMessage | undefined;
  const { url } = await serve((request, response) => {
    asked = request;
    response.writeHead(200, { Date: 'Thu, 01 Jan 2026 00:00:07 GMT' }).write('{');
  });
  expect(await network.relayTime(url)).toBe(Date.UTC(2026, 0, 1, 0, 0, 7));
  expect(asked?.headers.accept).toBe('application/nostr+json');
  await expect.poll(() => asked?.socket.destroyed).toBe(true);
});

test('a redirect is not followed', async () => {
  const paths: unknown[] = [];
  const { url } = await serve((request, response) => {
    paths.push(request.url);
    response.writeHead(request.url === '/' ? 302 : 200, { Location: '/elsewhere' }).end();
  });
  expect(await network.relayTime(url)).toBeUndefined();
  expect(paths).toEqual(['/']);
});

test('an unreadable date gives no time', async () => {
  const { url } = await serve((_, response) => response.writeHead(200, { Date: 'soon' }).end());
  expect(await network.relayTime(url)).toBeUndefined();
});

test('a relay that never answers is given up on', async () => {
  const { server, url } = await serve(() => {});
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const time = network.relayTime(url);
  await once(server, 'request');
  vi.advanceTimersByTime(5000);
  expect(await time).toBeUndefined();
});
