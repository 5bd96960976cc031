import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { isPicture } from '../../core/people/picture.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { closeBrowsers, startBrowser, type TestBrowser } from '../support/browser.ts';
import { ask, choose, control, fieldValue, fill, press, textOf } from '../support/controls.ts';
import { cannotRun } from '../support/needs.ts';
import { NodeMember, stopMembers } from '../support/node-member.ts';
import { startRelay } from '../support/relay-process.ts';
import { giveName, join, openDetails } from '../support/steps.ts';
import { THOROUGH } from '../support/thorough.ts';
import { canStartDesktop, DESKTOP_NEEDS, startDesktop } from './linux-desktop.ts';

const relay = await startRelay();
const desktop = canStartDesktop() ? await startDesktop() : undefined;
if (desktop) vi.stubEnv('DBUS_SESSION_BUS_ADDRESS', desktop.address);
afterAll(async () => {
  desktop?.stop();
  await relay.kill();
});

const PLACE = 'Taken at 12 Rose Lane';

/** Gives the file picker a wide, noisy JPEG with a comment in it: green in the middle, and red at both sides. */
function choosePhoto(page) {
  return page.evaluate(async (comment) => {
    const canvas = new OffscreenCanvas(900, 300);
    const context = canvas.getContext('2d');
    for (let cell = 0; cell < 450 * 150; cell++) {
      const [x, y, shade] = [(cell % 450) * 2, Math.floor(cell / 450) * 2, 100 + Math.random() * 155];
      context.fillStyle = x < 300 || x >= 600 ? `rgb(${shade} 0 0)` : `rgb(0 ${shade} 0)`;
      context.fillRect(x, y, 2, 2);
    }
    const jpeg = await canvas.convertToBlob({ type: 'image/jpeg' });
    const parts = [jpeg.slice(0, 2), Uint8Array.of(0xff, 0xfe, 0, comment.length + 2), comment, jpeg.slice(2)];
    globalThis.pick(new File([await new Blob(parts).arrayBuffer()], 'me.jpg', { type: 'image/jpeg' }));
  }, PLACE);
}

const preparePicker = (page) =>
  page.evaluate(() => {
    globalThis.pick = (file) => {
      const [input, chosen] = [document.querySelector('input[type=file]'), new DataTransfer()];
      chosen.items.add(file);
      input.files = chosen.files;
      input.dispatchEvent(new Event('change', { bubbles: true }));
    };
  });

/** The strongest colour at the left edge of the picture that the browser has decoded there. */
const edgeColour = (page, selector) =>
  page.evaluate(async (within) => {
    const image = document.querySelector(`${within} .avatar img`);
    if (!image) return null;
    await image.decode();
    const context = new OffscreenCanvas(16, 16).getContext('2d');
    context.drawImage(image, 0, 0, 16, 16);
    const [red, green] = context.getImageData(1, 8, 1, 1).data;
    return green > red ? 'green' : 'red';
  }, selector);

describe.each(THOROUGH ? ['chromium', 'firefox'] : ['chromium'])('in %s', (target) => {
  const inChromium = target === 'chromium';
  let browser: TestBrowser;
  afterAll(closeBrowsers);
  afterEach(() => expect([...stopMembers(), ...browser.errors.splice(0)]).toEqual([]));

  async function meet(name) {
    browser ??= await startBrowser(target, [relay.url]);
    const ada = await NodeMember.start('Ada', relay.url);
    const group = await ada.makeGroup(name);
    const [page, { code }] = await Promise.all([browser.openApp('#/settings'), ada.invite(group)]);
    await giveName(page, 'Ben\n');
    await control(page, 'button', 'Saved');
    await go(page, '#/');
    await join(page, code);
    await ada.until(group, ({ members }) => members.length === 2);
    return { ada, group, page };
  }

  const go = (page, hash) => page.evaluate((next) => void location.replace(next), hash);

  test('a name, picture and short text reach another member, whose copy of them is told apart', async () => {
    const { ada, group, page } = await meet('Garden');
    await go(page, '#/settings');
    await control(page, 'button', 'Add a picture');
    await preparePicker(page);
    await page.evaluate(() => globalThis.pick(new File(['no picture'], 'me.png')));
    await expect.poll(() => textOf(page, 'alert')).toContain('could not be read as a picture');
    await choosePhoto(page);
    await expect.poll(() => edgeColour(page, 'form')).toBe('green');
    await fill(page, 'Your name', 'Benno');
    await fill(page, 'About you', 'Grows <b>leeks</b>');
    await press(page, 'Save');
    if (inChromium) await expectAccessible(page, 'own profile');

    await ada.until(group, ({ members }) => members.some(({ name, picture }) => name === 'Benno' && picture));
    const { address } = (await ada.ask('group', { group })).members.find(({ me }) => !me);
    await expect.poll(async () => (await ada.ask('card', { group, address })).about).toBe('Grows <b>leeks</b>');
    const { picture, about } = await ada.ask('card', { group, address });
    const bytes = Buffer.from(picture, 'base64');
    expect([isPicture(bytes), bytes.includes(PLACE)]).toEqual([true, false]);

    await go(page, `#/group/${group}`);
    await ada.ask('setPicture', { picture });
    await ada.ask('setAbout', { about });
    await ada.ask('setName', { name: 'B\u0435nno' });
    await ada.until(group, ({ members }) => members.some(({ name }) => name === 'B\u0435nno'));
    await ada.say(group, 'It is me');
    await expect.poll(() => textOf(page, 'log')).toContain('It is me');
    expect(await textOf(page, 'log')).toContain((await ada.ask('app', {})).me.address.slice(-10));
    await expect.poll(() => edgeColour(page, '[role=log]')).toBe('green');
    if (inChromium) await expectAccessible(page, 'a copied profile');
    await openDetails(page);
    await page.locator('button[aria-haspopup=dialog] bdi::-p-text(B\u0435nno)').click();
    await expect.poll(() => textOf(page, 'dialog')).toContain('Grows <b>leeks</b>');
    if (inChromium) await expectAccessible(page, 'a member with a profile');
    await page.close();
    if (!inChromium) return;

    const popup = await browser.openPopup();
    await go(popup, '#/settings');
    await fill(popup, 'About you', 'Half typed');
    await expectAccessible(popup, 'own profile in the popup');
    const opened = browser.driver.waitForTarget((found) => found.url().endsWith('?tab#/settings'));
    await (await control(popup, 'button', 'Change picture')).evaluate(
      (button) => void setTimeout(() => button.click()),
    );
    const tab = await (await opened).page();
    await expect.poll(() => fieldValue(tab, 'About you')).toBe('Half typed');
    await tab.close();
  });

  test('the desktop shows a message, and a click there opens it', async (context) => {
    if (!desktop) return cannotRun(context, DESKTOP_NEEDS);
    const { ada, group, page } = await meet('Choir');
    const bystander = await browser.bystander();
    const appTabs = () =>
      bystander.evaluate(async () =>
        (await chrome.runtime.getContexts({ contextTypes: ['TAB'] }))
          .filter(({ documentUrl }) => documentUrl.includes('/popup/'))
          .map(({ documentUrl }) => new URL(documentUrl).hash),
      );
    const channel = 'a'.repeat(16);
    await page.bringToFront();
    await ada.ask('saveChannel', { group, channel, name: 'altos', archived: false });
    // With an earlier message in view, a new one stays unread, and only the watching keeps it quiet.
    await ada.say(group, `${'A verse\n'.repeat(80)}The end`);
    await expect.poll(() => textOf(page, 'log')).toContain('The end');
    await expect.poll(() => browser.badge()).toBe('');
    await page.evaluate(async () => {
      document.querySelector('[role=log] .message').scrollIntoView();
      await new Promise((done) => addEventListener('scroll', done, { capture: true, once: true }));
    });
    await ada.say(group, 'Further down');
    await expect.poll(() => browser.badge()).toBe('1');
    await ada.ask('send', { group, channel, text: '<b>Practice</b> at six', token: 'one' });
    await expect.poll(desktop.showing).toEqual(['Choir #altos | Ada: ＜b>Practice＜/b> at six']);
    expect(desktop.all.splice(0).filter((text) => text.startsWith('Choir'))).toHaveLength(1);
    await ask(page, 'markRead', { group });

    desktop.click();
    await expect.poll(() => textOf(page, 'log')).toContain('<b>Practice</b> at six');
    expect(await appTabs()).toHaveLength(1);
    await expect.poll(desktop.showing).toEqual([]);

    await go(page, '#/settings');
    await choose(page, 'Notifications', 'No name or text');
    await expect.poll(() => textOf(page)).toContain('They say only that something has come.');
    await ada.say(group, 'Taken back');
    await expect.poll(desktop.showing).toEqual(['Coterie | New message']);
    const { messages } = await ada.ask('messages', { group, limit: 1 });
    await ada.ask('deleteMessage', { group, key: messages[0].key });
    await expect.poll(desktop.showing).toEqual([]);

    await page.close();
    await ada.say(group, 'Bring a pencil');
    await expect.poll(desktop.showing).toEqual(['Coterie | New message']);
    if (inChromium) {
      await browser.endWorker();
      await expect.poll(() => browser.hasWorker()).toBe(false);
    }
    desktop.click();
    await expect.poll(appTabs).toEqual([expect.stringContaining(`#/group/${group}?channel=`)]);
    const opened = () =>
      bystander.evaluate(() =>
        chrome.extension
          .getViews({ type: 'tab' })
          .map(({ document }) => document.querySelector('[role=log]')?.innerText)
          .join(),
      );
    await expect.poll(opened).toContain('Bring a pencil');
    await expect.poll(desktop.showing).toEqual([]);
    expect(desktop.all.splice(0)).toHaveLength(2);

    const eve = await NodeMember.start('Eve', relay.url);
    const { value } = await ask(await browser.openApp('#/settings'), 'contactCode', {});
    await eve.ask('writeTo', { to: value.code });
    await expect.poll(desktop.showing).toEqual(['Coterie | Someone wants to reach you']);
    desktop.click();
    await expect.poll(async () => (await appTabs()).sort()).toEqual(['#/inbox', '#/settings']);
  });
});
