import { base64 } from '@scure/base';
import browser from 'webextension-polyfill';
import type { PeerChannel, PeerEvents } from '../core/ports.ts';
import type { LinkCommand, LinkReport } from './link-messages.ts';
import { linkHere } from './peer-connection.ts';

/**
 * Runs one link in the offscreen document, for as long as the service worker keeps its port. The document
 * opens the port: if it listened for ports, it would hold the views' too, and hide the worker's end from them.
 */
export async function hostLink(name: string): Promise<null> {
  const port = browser.runtime.connect({ name });
  let channel: PeerChannel | undefined;

  const tell = (report: LinkReport): void => port.postMessage(report);
  const events: PeerEvents = {
    described: (sdp) => tell({ type: 'described', sdp }),
    opened: () => tell({ type: 'opened' }),
    received: (frame) => tell({ type: 'received', frame: base64.encode(frame) }),
    closed: () => port.disconnect(),
  };

  port.onMessage.addListener((message) => {
    const command = message as LinkCommand;
    if (command.type === 'start') channel ??= linkHere(command.servers, command.offer, events);
    if (command.type === 'accept') channel?.accept(command.answer);
    if (command.type === 'send') channel?.send(base64.decode(command.frame));
  });
  port.onDisconnect.addListener(() => {
    // Unless it is read, the browser logs that the worker had gone.
    void browser.runtime.lastError;
    channel?.close();
  });
  return null;
}
