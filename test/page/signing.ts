import { expect, test } from 'vitest';
import { ask, control, fieldValue, fill, press, textOf } from '../support/controls.ts';
import { pickFromMenu, pressShortcut } from './menus.ts';
import type { Scene } from './scene.ts';

const BLOCK = /^-----BEGIN COTERIE TEXT-----\n.*I agree.*-----END COTERIE SIGNATURE-----$/s;

export function signingTests(scene: Scene): void {
  const typed = () => scene.reader.page.$eval('textarea', (field) => field.value);

  /** The window closes itself, perhaps before it has told the driver of the click. */
  async function finish(window, name: string): Promise<void> {
    const button = await control(window, 'button', name);
    await button.evaluate((element: HTMLElement) => void setTimeout(() => element.click()));
    const open = () =>
      scene.reader.app.evaluate(async () => (await chrome.windows.getAll({ windowTypes: ['popup'] })).length);
    await expect.poll(async () => (await open()) > 0 && textOf(window)).toBe(false);
  }

  test('the context menu signs a field once the user has confirmed, and the posted text verifies', async () => {
    const { reader, site } = scene;
    await reader.visit(site.serve('<textarea>I agree</textarea><pre></pre>'));
    const field = await reader.page.$('textarea');
    const window = await reader.opened(() => pickFromMenu(reader, field, 'sign-field'));
    await expect.poll(() => textOf(window)).toMatch(/a field on 127\.0\.0\.1.*I agree/s);
    await window.keyboard.press('Enter');
    await fill(window, 'Your name', 'Barbara');
    await (await control(window, 'checkbox', 'Only for 127.0.0.1')).click();
    expect(await typed()).toBe('I agree');
    await finish(window, 'Sign');
    const block = await typed();
    expect(block).toMatch(BLOCK);

    await reader.page.$eval('pre', (post, text) => post.append(text), block);
    await expect.poll(() => reader.badges()).toEqual(['good: Signed by Barbara']);
    await reader.visit(site.serve(`<pre>${block}</pre>`, {}, 'localhost'));
    await expect.poll(() => reader.badges()).toEqual(['warning: Signed by Barbara, meant for another site']);

    if (scene.target !== 'chromium') return;
    await reader.visit(site.serve(`<iframe sandbox srcdoc="<pre>${block}</pre>"></iframe>`, {}, 'localhost'));
    const inFrame = { site: 'localhost', check: { verdict: { caveats: ['other-site'] } } };
    await expect.poll(async () => (await reader.view()).blocks).toMatchObject([inFrame]);
  });

  test('the shortcut signs in a rich editor, in a frame of another site', async () => {
    const { reader, site } = scene;
    const editor = site.serve('<div contenteditable>I agree<br>with you</div>', {}, 'localhost');
    await reader.visit(site.serve(`<iframe src="${editor}"></iframe>`));
    const frame = reader.page.frames()[1];
    await frame.click('div');
    const window = await reader.opened(() => pressShortcut(reader));
    await expect.poll(() => textOf(window)).toContain('a field on localhost');
    await finish(window, 'Sign');
    await frame.$eval('div', (post) =>
      post.replaceWith(Object.assign(document.createElement('div'), { innerHTML: post.innerHTML })),
    );
    await expect.poll(() => reader.badges()).toEqual(['good: Signed by Barbara']);
  });

  test('a field that the page changes meanwhile is left alone, and what was shown is what is signed', async () => {
    const { reader, site } = scene;
    await reader.visit(site.serve('<textarea>I agree</textarea>'));
    await reader.page.click('textarea');
    const window = await reader.opened(() => pressShortcut(reader));
    await reader.page.$eval('textarea', (field) => void Object.assign(field, { value: 'I owe you' }));
    await press(window, 'Sign');
    await expect.poll(() => textOf(window)).toMatch(/not put in the field.*BEGIN COTERIE TEXT.*I agree/s);
    expect(await typed()).toBe('I owe you');
    await window.close();
  });

  test('a selected invite code fills the Join screen, and joins nothing', async () => {
    const { reader, site } = scene;
    const code = `coterie:${'0a'.repeat(60)}uu`;
    await reader.visit(site.serve(`<p style="width:200px;word-break:break-all">${code}</p>`));
    const paragraph = await reader.page.$('p');
    await paragraph.evaluate((element) => getSelection().selectAllChildren(element));
    const tab = await reader.opened(() => pickFromMenu(reader, paragraph, 'open-invite'));
    expect(await fieldValue(tab, 'Invite code')).toBe(code);
    expect(await tab.evaluate(() => location.search + location.hash)).toBe('?tab#/join');
    expect(await ask(tab, 'app', {})).toMatchObject({ value: { groups: [] } });
    await tab.close();
  });
}
