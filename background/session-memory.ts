import { base64 } from '@scure/base';
import browser from 'webextension-polyfill';
import { UNLOCKED_SLOT } from '../core/api/lock.ts';
import type { SessionMemory, Unlocked } from '../core/ports.ts';

/** `storage.session` is never written to the disk, and both browsers keep content scripts out of it. */
export const memory: SessionMemory = {
  async read(): Promise<Unlocked | undefined> {
    const slots = await browser.storage.session.get(UNLOCKED_SLOT);
    const held = slots[UNLOCKED_SLOT] as { key: string; activeAt: number } | undefined;
    return held && { key: base64.decode(held.key), activeAt: held.activeAt };
  },
  write: ({ key, activeAt }) => browser.storage.session.set({ [UNLOCKED_SLOT]: { key: base64.encode(key), activeAt } }),
  clear: () => browser.storage.session.clear(),
};
