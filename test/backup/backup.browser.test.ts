import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { encrypt } from '../../popup/backup/age-file.ts';
import { closeBrowsers, startBrowser, TestBrowser } from '../support/browser.ts';
import { ask, control, paste, press, textOf } from '../support/controls.ts';
import { need } from '../support/needs.ts';
import { NodeMember, stopMembers } from '../support/node-member.ts';
import { startRelay, temporaryDirectory } from '../support/relay-process.ts';
import { giveName, join as joinGroup, readTexts, say } from '../support/steps.ts';
import { age } from './age.ts';
import { joined, recordsIn, streamed } from './backups.ts';

const PASSPHRASE = 'kettle moss öboe lantern';

afterEach(async () => {
  await closeBrowsers();
  expect(stopMembers()).toEqual([]);
});

const shows = (page, words) => expect.poll(() => textOf(page)).toContain(words);

const hasScratch = (page) =>
  page.evaluate(async () =>
    (await Array.fromAsync((await navigator.storage.getDirectory()).keys())).includes('backups'),
  );

async function openFile(page, path) {
  await control(page, 'button', 'Choose the backup file');
  await (await page.$('input[type=file]')).uploadFile(path);
  await paste(page, 'Backup passphrase', PASSPHRASE);
  await press(page, 'Open the backup');
}

test('a downloaded backup opens with age, and makes a new profile a working device with no relay', async (context) => {
  need(context, 'age');
  const relay = await startRelay();
  const bob = await NodeMember.start('Bob', relay.url);
  const group = await bob.makeGroup('Allotment club');
  await bob.say(group, 'Who has the key to the shed?');
  const laptop = await startBrowser('chromium', [relay.url]);
  const downloads = temporaryDirectory();
  const session = await laptop.driver.target().createCDPSession();
  await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: downloads });
  const old = await laptop.openApp();
  await giveName(old, 'Ann');
  await joinGroup(old, (await bob.invite(group)).code);
  await expect.poll(() => readTexts(old)).toHaveLength(1);
  await relay.stop();
  await say(old, 'I do, and this never left the laptop');
  const { me } = (await ask(old, 'app', {})).value;

  await old.evaluate(() => location.assign('#/backup'));
  await shows(old, 'Removing the extension erases');
  await paste(old, 'Backup passphrase', PASSPHRASE);
  await paste(old, 'Repeat the passphrase', 'something else');
  await press(old, 'Make a backup');
  await shows(old, 'The two passphrases are not the same.');
  await paste(old, 'Repeat the passphrase', PASSPHRASE);
  await old.evaluate(() => {
    new MutationObserver(() => {
      window.sawProgress ||= document.querySelector('progress') !== null;
    }).observe(document.body, { childList: true, subtree: true });
  });
  await laptop.endWorker();
  await press(old, 'Make a backup');
  await shows(old, 'Your backup is ready');
  await expect.poll(() => readdirSync(downloads)).toEqual([expect.stringMatching(/^coterie-backup-[\d-]{10}\.age$/)]);
  expect([await old.evaluate(() => window.sawProgress), await hasScratch(old)]).toEqual([true, true]);
  await old.close();
  const later = await laptop.openApp();
  await expect.poll(() => hasScratch(later)).toBe(false);
  await laptop.kill();

  const [name] = readdirSync(downloads);
  await age(downloads, `--decrypt -o plain ${name}`, PASSPHRASE);
  const plaintext = readFileSync(join(downloads, 'plain'));
  const [account] = await recordsIn(plaintext);
  expect(account).toMatchObject({ kind: 'account', name: 'Ann' });
  const quickToOpen = await joined(encrypt(streamed(plaintext), PASSPHRASE, 1));
  writeFileSync(join(downloads, 'cut.age'), quickToOpen.subarray(0, -1));

  const desk = await new TestBrowser('chromium', laptop.extension).start();
  const page = await desk.openApp('#/backup/restore');
  await openFile(page, join(downloads, 'cut.age'));
  await shows(page, 'This backup is damaged or incomplete.');
  expect((await ask(page, 'app', {})).value).toMatchObject({ me: null, groups: [] });
  await press(page, 'Choose another file');
  await openFile(page, join(downloads, name));
  await shows(page, 'with 1 group.');
  await press(page, 'Restore');
  await shows(page, 'Your backup is restored');
  expect((await ask(page, 'app', {})).value.me).toEqual(me);
  await press(page, 'Continue');
  await page.locator('nav ::-p-text(Allotment club)').click();
  await say(page, 'Written on the desk');
  const all = ['Who has the key to the shed?', 'I do, and this never left the laptop', 'Written on the desk'];
  expect(await readTexts(page)).toEqual(all);
  expect([...laptop.errors, ...desk.errors]).toEqual([]);
});
