import { base64 } from '@scure/base';
import browser, { type Runtime } from 'webextension-polyfill';
import type { IceServer, PeerChannel, PeerEvents } from '../core/ports.ts';
import type { LinkCommand, LinkReport } from './link-messages.ts';
import { askOffscreen, OFFSCREEN_PAGE } from './offscreen-link.ts';
import { sentBy } from './sender.ts';

/** The document may be closed after it has answered, and before its port has come. */
const PORT_WAIT_MS = 15_000;

/** The links whose port has yet to come, by its name. */
const expected = new Map<string, (port: Runtime.Port) => void>();

/** Takes a port that the offscreen document opened for a link. False for any other port. */
export function claimLinkPort(port: Runtime.Port): boolean {
  const attach = expected.get(port.name);
  if (!attach || !sentBy(port.sender, browser.runtime.getURL(OFFSCREEN_PAGE))) return false;
  expected.delete(port.name);
  attach(port);
  return true;
}

/** `Network.link` for Chromium's service worker, which has no WebRTC of its own. */
export function linkOffscreen(servers: readonly IceServer[], offer: string | null, events: PeerEvents): PeerChannel {
  const name = `link ${crypto.randomUUID()}`;
  const waiting: LinkCommand[] = [{ type: 'start', servers, offer }];
  const patience = setTimeout(fail, PORT_WAIT_MS);
  let port: Runtime.Port | undefined;
  let closed = false;

  function close(): void {
    closed = true;
    clearTimeout(patience);
    expected.delete(name);
    port?.disconnect();
  }

  function fail(): void {
    if (closed) return;
    close();
    events.closed();
  }

  function command(next: LinkCommand): void {
    if (closed) return;
    if (port) port.postMessage(next);
    else waiting.push(next);
  }

  function hear(report: LinkReport): void {
    if (closed) return;
    if (report.type === 'described') events.described(report.sdp);
    if (report.type === 'opened') events.opened();
    if (report.type === 'received') events.received(base64.decode(report.frame));
  }

  expected.set(name, (opened) => {
    clearTimeout(patience);
    port = opened;
    port.onMessage.addListener((report) => hear(report as LinkReport));
    port.onDisconnect.addListener(fail);
    for (const next of waiting.splice(0)) command(next);
  });
  askOffscreen('hostLink', name).catch(fail);

  return {
    accept: (answer) => command({ type: 'accept', answer }),
    send: (frame) => command({ type: 'send', frame: base64.encode(frame) }),
    close,
  };
}
