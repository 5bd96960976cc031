import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { fingerprintOf, safetyNumber } from '../../core/keychain/fingerprint.ts';
import { generateKey } from '../../core/keychain/generate.ts';
import { MAX_KEY_FILE_BYTES } from '../../core/keychain/limits.ts';
import { writeKey } from '../../core/keychain/write-key.ts';
import { closeBrowsers, startBrowser } from '../support/browser.ts';
import { ask, choose, control, paste, press, textOf } from '../support/controls.ts';
import { temporaryDirectory } from '../support/relay-process.ts';
import { file, keyIn, needPackages, openssl, random, run, text } from './tools.ts';

needPackages('openssl', 'openssh-client');

const downloads = temporaryDirectory();
const browser = await startBrowser('chromium', []);
const page = await browser.openApp('#/keys');

beforeAll(async () => {
  const session = await browser.driver.target().createCDPSession();
  await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: downloads });
  await ask(page, 'setName', { name: 'Ada' });
});
afterAll(closeBrowsers);

const shows = (words) => expect.poll(() => textOf(page)).toContain(words);
const go = (route) => page.evaluate((hash) => location.assign(hash), route);
const listed = async () => (await ask(page, 'listKeys', {})).value;
const chooseFile = async (path) => (await page.waitForSelector('input[type=file]')).uploadFile(path);

async function open(name) {
  await go('#/keys');
  await page.locator(`a.row bdi::-p-text(${name})`).click();
  await control(page, 'heading', 'Safety number');
}

async function downloaded(name) {
  await expect.poll(() => existsSync(join(downloads, name))).toBe(true);
  return join(downloads, name);
}

test('the Coterie key downloads for ssh-keygen and openssl, and a contact sees its safety number', async () => {
  await open('Ada');
  const details = await textOf(page);
  const [own] = await listed();
  expect(details).not.toContain('Remove key');
  expect(await ask(page, 'removeKey', { id: own.id })).toEqual({ ok: false, code: 'key-own' });

  await press(page, 'Export');
  await press(page, 'Download');
  const publicFile = await downloaded('Ada-public.pub');
  expect(details).toContain(text(run('ssh-keygen', ['-l', '-f', publicFile])).split(' ')[1]);
  const contactsCopy = await keyIn(readFileSync(publicFile));
  expect(details).toContain(safetyNumber(contactsCopy));

  await choose(page, 'What to export', 'Private key');
  await press(page, 'Download');
  await paste(page, 'Passphrase', 'open-sesame');
  await paste(page, 'Repeat the passphrase', 'open-sesamy');
  await press(page, 'Export with passphrase');
  await shows('The two passphrases differ.');
  expect(readdirSync(downloads)).toEqual(['Ada-public.pub']);
  await paste(page, 'Repeat the passphrase', 'open-sesame');
  await press(page, 'Export with passphrase');
  const privateFile = await downloaded('Ada-private.pem');
  expect(readFileSync(privateFile, 'utf8')).toContain('BEGIN ENCRYPTED PRIVATE KEY');
  expect(await keyIn(openssl(`pkey -in ${privateFile} -passin pass:open-sesame -pubout`))).toEqual(contactsCopy);
});

test('a bad file or passphrase changes nothing, and an encrypted key then imports and exports', async () => {
  const path = file();
  run('ssh-keygen', ['-t', 'ecdsa', '-a', '2', '-N', 'open sesame', '-C', 'Work laptop', '-f', path]);
  await go('#/keys/import');
  await chooseFile(file(Buffer.alloc(MAX_KEY_FILE_BYTES + 1)));
  await press(page, 'Import');
  await shows('This file is over 5 MB');
  await press(page, 'Choose something else');
  await chooseFile(path);
  await press(page, 'Import');
  await paste(page, 'Passphrase', 'open barley');
  await press(page, 'Import');
  await shows('That passphrase does not open this key.');
  expect(await listed()).toHaveLength(1);
  await paste(page, 'Passphrase', 'open sesame');
  await press(page, 'Import');
  await shows('1 key was imported.');

  await open('Work laptop');
  await press(page, 'Export');
  await choose(page, 'What to export', 'Private key');
  await choose(page, 'Format', 'SEC1');
  await press(page, 'Download');
  await shows('This format cannot be locked with a passphrase.');
  await press(page, 'Export without passphrase');
  const theirs = text(run('ssh-keygen', ['-e', '-m', 'PKCS8', '-f', `${path}.pub`]));
  expect(text(openssl(`ec -pubout -in ${await downloaded('Work-laptop-private.pem')}`))).toBe(theirs);
});

test('a contact’s key is pasted, checked, renamed, kept when the worker ends, and removed', async () => {
  const key = generateKey('ed25519', random);
  await go('#/keys/import');
  await paste(page, 'Paste a key', text(await writeKey(key, 'openssh', { public: true, name: '<b>Ben</b>' })));
  await press(page, 'Import');
  await shows('<b>Ben</b>');
  await open('Ben');
  await press(page, 'Mark as checked');
  expect(await textOf(page, 'dialog')).toContain(safetyNumber(key));
  await press(page, 'They match');
  await control(page, 'button', 'Clear the mark');
  await press(page, 'Rename');
  await paste(page, 'Name', 'Ben Okafor');
  await press(page, 'Save');
  await control(page, 'heading', 'Ben Okafor');

  await browser.endWorker();
  expect((await listed()).at(-1)).toMatchObject({ name: 'Ben Okafor', checked: true, fingerprint: fingerprintOf(key) });
  await press(page, 'Remove key');
  await press(page, 'Remove');
  await shows('None yet.');
});

test('a key on a short curve is marked weak and erased, and text from a page brings no private key', async () => {
  await go('#/keys/new');
  await page.locator('summary').click();
  await choose(page, 'Curve', 'P-192 (weak)');
  await press(page, 'Create key');
  await shows('Your P-192 key');
  await shows('too short to be safe');
  await press(page, 'Remove key');
  await shows('you can never sign with it again');
  await press(page, 'Remove');
  await control(page, 'heading', 'Your keys');
  expect((await listed()).map(({ name }) => name)).toEqual(['Ada', 'Work laptop']);

  await go('#/keys/import');
  await paste(page, 'Paste a key', 'ab'.repeat(31));
  await page.locator('summary').click();
  await choose(page, 'Read it as', 'Raw private key');
  await choose(page, 'Curve', 'P-256');
  await press(page, 'Import');
  await shows('shorter than usual');
  expect(await listed()).toHaveLength(2);
  await press(page, 'Import anyway');
  await shows('Only a backup or an export keeps private keys.');

  const planted = Buffer.from(await writeKey(generateKey('ed25519', random), 'pkcs8')).toString('base64');
  expect(await ask(page, 'importKeys', { file: planted, publicOnly: true })).toMatchObject({
    value: { fresh: 1, keys: [{ hasSecret: false }] },
  });
  expect(browser.errors).toEqual([]);
});
