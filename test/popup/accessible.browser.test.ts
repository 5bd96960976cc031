import { afterAll, test } from 'vitest';
import { PLAIN_SCREENS } from '../../popup/state/route.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { closeBrowsers, startBrowser } from '../support/browser.ts';
import { control, press } from '../support/controls.ts';
import { startRelay } from '../support/relay-process.ts';
import { giveName, makeGroup } from '../support/steps.ts';

const relay = await startRelay();
afterAll(async () => {
  await closeBrowsers();
  await relay.stop();
});

test('axe-core finds no violation on any route, light or dark', async () => {
  const page = await (await startBrowser('chromium', [relay.url])).openApp();
  await page.setViewport({ width: 380, height: 580 });
  await giveName(page, 'Ann');
  await expectAccessible(page, 'welcome');
  const group = await makeGroup(page, 'Choir');
  await expectAccessible(page, 'empty group');
  await press(page, 'Invite');
  await control(page, 'textbox', 'Invite code');
  await expectAccessible(page, 'invite');

  for (const route of [`${group}/details`, '#/', ...PLAIN_SCREENS.map((screen) => `#/${screen}`)]) {
    await page.evaluate(async (hash) => {
      const before = document.body.innerText;
      location.hash = hash;
      while (document.body.innerText === before || document.querySelector('.loading'))
        await new Promise(requestAnimationFrame);
      for (const folded of document.querySelectorAll('details')) folded.open = true;
    }, route);
    await expectAccessible(page, route.split('/').at(-1) || 'groups');
  }
});
