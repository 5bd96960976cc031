import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import browser from 'webextension-polyfill';
import { Queue } from '../../core/scheduling.ts';
import { random } from '../system.ts';

/** The sites with badges off. They are outside the vault so as to hold while it is locked, and so are only hashes. */

const SLOT = 'quietSites';
const stored = v.object({ version: v.literal(1), salt: v.string(), tags: v.array(v.string()) });
const writes = new Queue();

async function load(): Promise<v.InferOutput<typeof stored>> {
  const list = (await browser.storage.local.get(SLOT))[SLOT];
  return v.is(stored, list) ? list : { version: 1, salt: bytesToHex(random(16)), tags: [] };
}

const tagOf = (salt: string, site: string): string => bytesToHex(hmac(sha256, utf8ToBytes(salt), utf8ToBytes(site)));

export async function wantsBadges(site: string | null): Promise<boolean> {
  const { salt, tags } = await load();
  return site === null || !tags.includes(tagOf(salt, site));
}

export function setBadges(site: string, wanted: boolean): Promise<void> {
  return writes.run(async () => {
    const list = await load();
    const tag = tagOf(list.salt, site);
    const tags = [...list.tags.filter((other) => other !== tag), ...(wanted ? [] : [tag])];
    await (tags.length > 0
      ? browser.storage.local.set({ [SLOT]: { ...list, tags } })
      : browser.storage.local.remove(SLOT));
  });
}
