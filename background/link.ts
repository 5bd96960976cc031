import type { Network } from '../core/ports.ts';
import { linkOffscreen } from './link-proxy.ts';
import { linkHere } from './peer-connection.ts';

/** Firefox's event page has WebRTC, and Chromium's service worker does not. */
export const link: Network['link'] = BUILD_TARGET === 'firefox' ? linkHere : linkOffscreen;
