import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import type { Target } from '../../scripts/manifest.js';
import { type Sample, signedSamples } from '../signed/samples.ts';
import { Tools } from '../signed/tools.ts';
import { closeBrowsers, startBrowser } from '../support/browser.ts';
import { need } from '../support/needs.ts';
import { NOTICE } from './layouts.ts';
import { Reader } from './reader.ts';
import { type Site, startSite } from './site.ts';

export interface Scene {
  target: Target;
  reader: Reader;
  site: Site;
  samples: Sample[];
  /** `NOTICE` as gpg signs it, with a key that the reader has saved as "Ada". */
  notice: string;
  forged: string;
}

function signNotice() {
  const tools = new Tools();
  const key = tools.gpgKey('Ada');
  const signed = { notice: key.clearsign(NOTICE).trimEnd(), publicKey: key.publicKey() };
  tools.close();
  return signed;
}

/** One browser and one site for all the tests of a file, which run in order. */
export function shareScene(target: Target): Scene {
  const scene = { target } as Scene;
  beforeAll(async () => {
    scene.site = await startSite();
    scene.reader = await Reader.start(await startBrowser(target, ['ws://127.0.0.1:1']));
  });
  beforeEach(async (context) => {
    need(context, 'signers');
    if (scene.samples) return;
    scene.samples = signedSamples();
    const { notice, publicKey } = signNotice();
    Object.assign(scene, { notice, forged: notice.replace('100', '900') });
    await scene.reader.saveKey(publicKey, 'Ada');
  });
  afterEach(() => expect(scene.reader.browser.errors.splice(0)).toEqual([]));
  afterAll(async () => {
    await closeBrowsers();
    scene.site?.close();
  });
  return scene;
}
