import type { Runtime } from 'webextension-polyfill';
import { link } from '../../background/link.ts';
import { claimLinkPort } from '../../background/link-proxy.ts';
import type { PeerChannel } from '../../core/ports.ts';

/** Takes the place of the background's entry, so that a test can be the peer of a real link. It echoes each frame. */

chrome.runtime.onConnect.addListener((port) => {
  if (claimLinkPort(port as unknown as Runtime.Port)) return;
  let channel: PeerChannel;
  port.onMessage.addListener(({ servers, offer, answer, burst, close }) => {
    if (servers) {
      channel = link(servers, offer, {
        described: (sdp) => port.postMessage({ sdp }),
        opened: () => port.postMessage({ event: 'opened' }),
        received: (frame) => channel.send(frame),
        closed: () => port.postMessage({ event: 'closed' }),
      });
    }
    if (answer) channel.accept(answer);
    for (let index = 0; index < burst; index++) channel.send(new Uint8Array(32 * 1024).fill(index));
    if (close) channel.close();
  });
});
