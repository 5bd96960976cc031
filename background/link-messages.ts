import type { IceServer } from '../core/ports.ts';

/**
 * What crosses the port that each link has between Chromium's service worker and the offscreen document.
 * Frames are in base64, because a port carries only JSON. The end of the port is the end of the link.
 */

export type LinkCommand =
  | { type: 'start'; servers: readonly IceServer[]; offer: string | null }
  | { type: 'accept'; answer: string }
  | { type: 'send'; frame: string };

export type LinkReport = { type: 'described'; sdp: string } | { type: 'opened' } | { type: 'received'; frame: string };
