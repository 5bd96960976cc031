import { expect, test } from 'vitest';
import { BADGE_PAGE } from '../../core/api/page.ts';
import { bitcoinBlock, bitcoinKey, nostrNote } from '../signed/tools.ts';
import { ask, control, fill, paste, press, textOf } from '../support/controls.ts';
import { readBadge } from './badge-frames.ts';
import type { Scene } from './scene.ts';
import { pre } from './site.ts';

const GREEN = 'good: Signed by Ada';

export function trustingTests(scene: Scene): void {
  test('a verdict is taken back as soon as the text changes or its badge is moved', async () => {
    const { reader, site, notice } = scene;
    await reader.visit(site.serve(`${pre(notice).replace('100', '<b>100</b>')}<p>Unsigned</p>`));
    /** Whether the badge is still there when the page's next task runs. */
    const survives = async (change: string) => {
      await expect.poll(() => reader.badges()).toEqual([GREEN]);
      return reader.page.evaluate(`(async () => {
        const [badge, word, other] = ['coterie-badge', 'b', 'p'].map((name) => document.querySelector(name));
        ${change};
        await new Promise((resolve) => setTimeout(resolve));
        return badge.isConnected;
      })()`);
    };
    expect(await survives("other.append(' text'); document.querySelector('pre').append('\\nA footer')")).toBe(true);
    expect(await survives('other.append(badge)')).toBe(false);
    expect(await survives("other.className = word.parentNode.className = 'hovered'")).toBe(true);
    expect(await survives("word.className = 'other'")).toBe(false);
    expect(await survives("word.firstChild.data = '900'")).toBe(false);
    await expect.poll(() => reader.badges()).toEqual(['bad: Does not match']);
    await reader.page.$eval('b', (word) => word.replaceChildren('100'));
    expect(await survives("word.after('0')")).toBe(false);
    await reader.page.$eval('b', (word) => word.nextSibling.remove());
    await expect.poll(() => reader.badges()).toEqual([GREEN]);

    await reader.page.evaluate(() => {
      document.adoptedStyleSheets = [new CSSStyleSheet()];
      document.adoptedStyleSheets[0].insertRule('b { display: none }');
    });
    await expect.poll(() => reader.outcomes()).toEqual(['valid hidden']);
    await reader.page.$eval('pre', (block) => block.remove());
    await expect.poll(() => reader.toolbarTitle()).toBe('Coterie');
  });

  test("a click shows the details in the extension's window, which leads to a tab to save a stranger's key", async () => {
    const { reader, site } = scene;
    const wallet = bitcoinKey();
    await reader.visit(site.serve(pre(bitcoinBlock('Meet at noon', wallet.legacy, wallet.sign('Meet at noon')))));
    await expect.poll(() => reader.badges()).toEqual(['neutral: Valid signature, unknown key']);
    const [frame] = await reader.badgeFrames();
    const small = await reader.opened(() => frame.evaluate("document.querySelector('button').click()"));
    await expect.poll(() => textOf(small)).toMatch(new RegExp(`Meet at noon.*${wallet.legacy}`, 's'));
    expect(await textOf(small)).not.toContain('Save key');
    const onward = await control(small, 'button', 'Open in a tab to save this key');
    // The window closes itself, perhaps before it has told the driver of the click.
    const details = await reader.opened(() =>
      onward.evaluate((button: HTMLElement) => void setTimeout(() => button.click())),
    );
    await press(details, 'Save key');
    await fill(details, 'Name', 'Grace');
    await press(details, 'Save');
    await control(details, 'heading', 'Signed by Grace');
    await details.close();
    await expect.poll(() => reader.badges()).toEqual(['good: Signed by Grace']);
  });

  test('"This page" saves a key that the page holds, and turns badges off for the site alone', async () => {
    const { reader, site, notice } = scene;
    const { event, npub } = nostrNote('Hello');
    const html = `${pre(JSON.stringify(event))}<p>My key: ${npub}</p>`;
    await reader.visit(site.serve(html));
    await expect.poll(() => reader.countBadges()).toBe(1);
    await reader.show(`#/page/${reader.tab}`);
    await expect.poll(() => textOf(reader.app)).toMatch(/1 signed text.*unknown key.*Hello.*1 public key/s);
    await press(reader.app, 'Save key');
    await fill(reader.app, 'Name', 'Edsger');
    await press(reader.app, 'Save');
    await expect.poll(() => textOf(reader.app)).toContain('Signed by Edsger');

    const toggle = async () => (await control(reader.app, 'checkbox', 'Show badges on 127.0.0.1')).click();
    const onDisk = () => reader.app.evaluate(async () => JSON.stringify(await chrome.storage.local.get()));
    await toggle();
    await expect.poll(() => reader.countBadges()).toBe(0);
    expect(await onDisk()).toMatch(/^\{"quietSites":/);
    expect(await onDisk()).not.toMatch(/127\.0\.0\.1|Edsger/);
    await reader.visit(site.serve(pre(notice), {}, 'localhost'));
    await expect.poll(() => reader.badges()).toEqual([GREEN]);
    await reader.visit(site.serve(pre(notice)));
    await expect.poll(async () => [await reader.outcomes(), await reader.countBadges()]).toEqual([['valid'], 0]);

    await reader.app.bringToFront();
    await toggle();
    await reader.page.bringToFront();
    await expect.poll(() => reader.badges()).toEqual([GREEN]);
    expect(await onDisk()).toBe('{}');
  });

  test("a page that defines the badge's element cannot reach its frame, and the frame can ask for nothing", async () => {
    const { reader, site, notice } = scene;
    const definition = `customElements.define('coterie-badge', class extends HTMLElement {
      constructor() { super(); window.internals = this.attachInternals(); } })`;
    await reader.visit(site.serve(`<script>${definition}</script>${pre(notice)}`));
    await expect.poll(() => reader.badges()).toEqual([GREEN]);
    expect(await reader.page.evaluate("window.internals?.shadowRoot?.querySelector('iframe') ?? null")).toBeNull();
    const [frame] = await reader.badgeFrames();
    const request = "chrome.runtime.sendMessage({ name: 'signText', params: { text: 'I agree' } })";
    expect(await frame.evaluate(request)).toEqual({ ok: false, code: 'not-allowed' });

    // Even with a real badge's address, a page in another tab gets no verdict.
    const address = await reader.app.evaluate((path) => chrome.runtime.getURL(path), BADGE_PAGE);
    const other = await reader.browser.driver.newPage();
    await other.goto(site.serve(`<iframe src="${address}#${frame.id}"></iframe>`));
    const both = async () => (await reader.badges()).sort();
    await expect.poll(both).toEqual([GREEN, 'neutral: Checking…']);
    expect(await both()).toEqual([GREEN, 'neutral: Checking…']);
    await other.close();
  });

  test('badges follow the lock', async () => {
    const { reader, site, notice } = scene;
    const passphrase = 'a long enough passphrase';
    await reader.visit(site.serve(pre(notice)));
    expect(await ask(reader.app, 'setPassphrase', { passphrase })).toMatchObject({ ok: true });
    await expect.poll(() => reader.badges()).toEqual([GREEN]);
    const [frame] = await reader.badgeFrames();
    // The app's tab reloads at the lock, perhaps before it could answer the driver.
    await reader.app.evaluate("void setTimeout(() => chrome.runtime.sendMessage({ name: 'lock', params: {} }))");
    await expect.poll(() => readBadge(frame)).toBe('neutral: Unlock Coterie to check');
    const app = await reader.browser.openApp();
    await paste(app, 'Passphrase', passphrase);
    await press(app, 'Unlock');
    await expect.poll(() => readBadge(frame)).toBe(GREEN);
    await app.close();
  });
}
