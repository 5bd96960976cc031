import { join } from 'node:path';
import { build } from 'esbuild';
import type { Page } from 'puppeteer-core';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { TARGETS } from '../../scripts/manifest.js';
import { buildFor, closeBrowsers, TestBrowser } from '../support/browser.ts';
import { need } from '../support/needs.ts';

/** Runs in a page: a plain WebRTC peer, and what it and the link under test have reported. */
async function makePeer({ offers = true, media = '', servers = [] as unknown[] }) {
  const port = chrome.runtime.connect();
  const connection = new RTCPeerConnection();
  const channel = connection.createDataChannel('', { negotiated: true, id: 0 });
  const seen = { link: [] as string[], frames: [] as string[] };
  channel.binaryType = 'arraybuffer';
  channel.onmessage = ({ data }) => seen.frames.push(`${data.byteLength} of ${new Uint8Array(data).at(-1)}`);
  if (media && offers) connection.addTransceiver(media);

  async function describeSelf() {
    const gathered = new Promise((resolve) => {
      connection.onicecandidate = ({ candidate }) => candidate || resolve(null);
    });
    await connection.setLocalDescription();
    await gathered;
    return connection.localDescription?.sdp;
  }

  port.onMessage.addListener(async ({ sdp, event }) => {
    seen.link.push(event ?? 'described');
    if (!sdp) return;
    await connection.setRemoteDescription({ type: offers ? 'answer' : 'offer', sdp });
    const extra = media && `m=${media} 0 UDP/TLS/RTP/SAVPF 0\r\n`;
    if (!offers) port.postMessage({ answer: (await describeSelf()) + extra });
  });
  port.postMessage({ servers, offer: offers ? await describeSelf() : null });
  return { port, connection, channel, seen };
}

type Peer = Awaited<ReturnType<typeof makePeer>>;

describe.each(TARGETS)('a link in %s', (target) => {
  let browser: TestBrowser;
  let page: Page;

  async function start(options: Parameters<typeof makePeer>[0] = {}) {
    const peer = await page.evaluateHandle(makePeer, options);
    const read = () => peer.evaluate(({ seen, channel }) => ({ ...seen, channel: channel.readyState }));
    return {
      act: (action: (peer: Peer) => unknown) => peer.evaluate(action),
      reaches: (state: object) => expect.poll(read).toMatchObject(state),
    };
  }

  async function open(offers = true) {
    const peer = await start({ offers });
    await peer.reaches({ link: ['described', 'opened'], channel: 'open' });
    return peer;
  }

  beforeAll(async () => {
    const extension = await buildFor(target, []);
    await build({
      entryPoints: [join(import.meta.dirname, 'link-background.ts')],
      outfile: join(extension, 'background', 'main.js'),
      bundle: true,
      define: { BUILD_TARGET: JSON.stringify(target) },
    });
    browser = await new TestBrowser(target, extension).start();
    page = await browser.bystander();
  });
  beforeEach((context) => {
    if (target === 'firefox') need(context, 'interface');
    return () => expect(browser.errors).toEqual([]);
  });
  afterAll(closeBrowsers);

  test('carries the largest frame, and a burst in order, and tells the peer of its end', async () => {
    const peer = await open(false);
    await peer.act(({ channel }) => channel.send(new Uint8Array(32 * 1024).fill(255)));
    await peer.reaches({ frames: ['32768 of 255'] });
    await peer.act(({ port }) => port.postMessage({ burst: 48 }));
    await peer.reaches({ frames: [255, ...Array(48).keys()].map((byte) => `32768 of ${byte}`) });
    await peer.act(({ port }) => port.postMessage({ close: true }));
    await peer.reaches({ link: ['described', 'opened'], channel: 'closed' });
  });

  test.each<[string, (peer: Peer) => unknown]>([
    ['a text message', ({ channel }) => channel.send('hello')],
    ['a frame that is a byte too long', ({ channel }) => channel.send(new Uint8Array(32 * 1024 + 1))],
    ['a second channel', ({ connection }) => void connection.createDataChannel('more')],
    ['the end of the channel', ({ channel }) => channel.close()],
    ['the end of the connection', ({ connection }) => connection.close()],
  ])('closes at %s', async (_, action) => {
    const peer = await open();
    await peer.act(action);
    await peer.reaches({ link: ['described', 'opened', 'closed'], frames: [], channel: 'closed' });
  });

  test.each(['audio', 'video'])('gives no answer to an offer with %s', async (media) => {
    await (await start({ media })).reaches({ link: ['closed'] });
  });

  test('refuses an answer with audio', async () => {
    await (await start({ offers: false, media: 'audio' })).reaches({ link: ['described', 'closed'] });
  });

  test('reports a server address that the browser refuses', async () => {
    await (await start({ servers: [{ url: 'no address', username: '', credential: '' }] })).reaches({
      link: ['closed'],
    });
  });
});
