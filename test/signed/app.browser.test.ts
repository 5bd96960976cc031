import { randomBytes } from 'node:crypto';
import type { Page } from 'puppeteer-core';
import { afterEach, expect, test } from 'vitest';
import { closeBrowsers, startBrowser } from '../support/browser.ts';
import { ask, choose, control, fieldValue, paste, press, textOf } from '../support/controls.ts';
import { useTools } from './checking.ts';

const tools = useTools();
afterEach(closeBrowsers);

const go = (page: Page, route: string) => page.evaluate((hash) => location.assign(hash), route);
const unfold = async (page: Page) => (await page.$('summary')).click();

/** The verdict's headline and its colour. */
async function check(page: Page, text?: string) {
  if (text) await paste(page, 'Signed text', text);
  await page.waitForSelector('.verdict', { hidden: true });
  await press(page, 'Check');
  return (await page.waitForSelector('.verdict')).evaluate((card) => [
    card.querySelector('h2').textContent,
    card.classList[1],
  ]);
}

async function chooseFile(page: Page, label: string, path: string) {
  const button = await control(page, 'button', `Choose a file: ${label}`);
  await (await button.evaluateHandle((element) => element.previousElementSibling as HTMLInputElement)).uploadFile(path);
}

test('a person signs a text, and checks texts, tokens and a file', async () => {
  const browser = await startBrowser('chromium', ['ws://127.0.0.1:1']);
  const page = await browser.openApp();
  await ask(page, 'setName', { name: 'Ann' });
  const save = async (key: string, name: string) =>
    expect(await ask(page, 'importKeys', { file: Buffer.from(key).toString('base64'), name })).toMatchObject({
      ok: true,
    });

  await go(page, '#/sign');
  await paste(page, 'Text to sign', 'Pay **100** coins to \u202eboB.');
  await expect.poll(() => textOf(page, 'alert')).toContain('emphasis marks (* _ ~) and invisible characters');
  await unfold(page);
  await choose(page, 'Valid for', 'A week');
  await press(page, 'Sign');
  const block = await fieldValue(page, 'Signed text');
  expect(await ask(page, 'signText', { text: 'coterie/1/device-certificate\0', format: 'raw' })).toEqual({
    ok: false,
    code: 'bad-request',
  });

  await go(page, '#/verify');
  await control(page, 'button', 'Check');
  expect(await check(page, block)).toEqual(['Signed by Ann', 'good']);
  expect(await textOf(page, 'article')).toMatch(/Pay \*\*100\*\* coins to ⟨U\+202E⟩boB\..*Valid until/s);
  expect(await check(page, block.replace('**100', '**900'))).toEqual(['Does not match', 'bad']);
  expect(await check(page, block.slice(0, -40))).toEqual(['Cannot check', 'neutral']);
  const ssh = tools.sshKey('Stranger');
  expect(await check(page, `Hello\n${ssh.sign('Hello\r\n')}`)).toEqual(['Valid signature, unknown key', 'neutral']);
  expect(await textOf(page, 'article')).toContain('were undone: line ends');
  await press(page, 'Save key');
  await press(page, 'Save');
  await expect.poll(() => textOf(page)).toContain('Signed by ');

  const then = ['--faked-system-time', '20150101T120000!'];
  const pgp = tools.gpgKey('Releases', { expiry: '1y', flags: then });
  const old = pgp.clearsign('Version 2 is out.\n', ...then, '--comment', 'Pay Mallory');
  expect(await check(page, old)).toEqual(['Key needed', 'neutral']);
  expect(await page.evaluate(() => chrome.offscreen.hasDocument())).toBe(false);
  await save(pgp.publicKey(), 'Release team');
  expect(await check(page, `${old}\n`)).toEqual(['Signed by Release team, key expired since', 'good']);
  expect(await textOf(page, 'article')).toMatch(/Not signed\s+Comment: Pay Mallory/);

  const claims = JSON.stringify({ exp: Math.floor(Date.now() / 1000) - 120 });
  const token = (await ask(page, 'signText', { text: claims, format: 'jwt' })).value.block;
  expect(await check(page, token)).toEqual(['Signed by Ann, expired', 'warning']);
  await unfold(page);
  await choose(page, 'Clock leeway', '15 minutes');
  await page.waitForSelector('.verdict', { hidden: true });
  await browser.endWorker();
  expect(await check(page)).toEqual(['Signed by Ann', 'good']);

  const [minisign, data] = [tools.minisignKey(), randomBytes(100_000)];
  await (await control(page, 'checkbox', 'The signature is separate')).click();
  await chooseFile(page, 'Text or file that was signed', tools.file(data));
  await paste(page, 'Signature', minisign.sign(data));
  await choose(page, 'Check with', 'Another key…');
  await paste(page, 'Public key', minisign.publicKey);
  expect(await check(page)).toEqual(['Valid signature, unknown key', 'neutral']);
  await paste(page, 'Signature', minisign.sign('Another file'));
  expect(await check(page)).toEqual(['Does not match', 'bad']);
  await chooseFile(page, 'Signature', tools.file(tools.gpg([...then, '-u', pgp.fingerprint, '--detach-sign'], data)));
  await choose(page, 'Check with', 'Any saved key');
  expect(await check(page)).toEqual(['Signed by Release team, key expired since', 'good']);
  expect(browser.errors).toEqual([]);
});
