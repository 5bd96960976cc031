import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { MAX_FILE_BYTES } from '../../core/files/limits.ts';
import { allLinked, arrive, errorsOf, gather, groupId, relayForTest } from '../browser/links/people.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { closeBrowsers } from '../support/browser.ts';
import { ask, control, fill, press, textOf } from '../support/controls.ts';
import { need } from '../support/needs.ts';
import { temporaryDirectory } from '../support/relay-process.ts';
import { THOROUGH } from '../support/thorough.ts';
import { metadataOf, needPhotoTools, paint, pixelsOf, takePhotos } from './photos.ts';
import { digest, noise, PICTURE } from './sharing.ts';

afterEach(closeBrowsers);

const shows = (page, text) => expect.poll(() => textOf(page)).toContain(text);
const sharpSizes = (page) => page.$$eval('.preview .sharp', (all) => all.map(({ width, height }) => [width, height]));

async function pair(target = 'chromium') {
  const relay = await relayForTest();
  const [ada, ben] = await Promise.all([arrive('Ada', target, relay.url), arrive('Ben', 'chromium', relay.url)]);
  await gather(ada, ben);
  await allLinked(ada, ben);
  const [folder, downloads] = [temporaryDirectory(), temporaryDirectory()];
  const session = await ben.browser.driver.target().createCDPSession();
  await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: downloads });
  const write = (name, data) => {
    writeFileSync(join(folder, name), data);
    return join(folder, name);
  };
  const saved = async (name) => {
    await expect.poll(() => existsSync(join(downloads, name))).toBe(true);
    return join(downloads, name);
  };
  return { ada, ben, folder, write, saved };
}

async function pick(page, ...paths) {
  const [chooser] = await Promise.all([page.waitForFileChooser(), press(page, 'Attach files')]);
  await chooser.accept(paths);
}

/** A driver cannot put a file on the clipboard or drag one in, so the page is sent the event that the browser would send. */
function hand(page, how: 'paste' | 'drop', path, type) {
  return page.$eval(
    'textarea',
    (field, how, name, type, data) => {
      const files = new DataTransfer();
      files.items.add(new File([Uint8Array.from(atob(data), (byte) => byte.charCodeAt(0))], name, { type }));
      const common = { bubbles: true, cancelable: true };
      if (how === 'paste') field.dispatchEvent(new ClipboardEvent(how, { ...common, clipboardData: files }));
      else document.body.dispatchEvent(new DragEvent(how, { ...common, dataTransfer: files }));
    },
    how,
    basename(path),
    type,
    readFileSync(path, 'base64'),
  );
}

async function sendAsPicture({ page }, group, name, data) {
  const upload = { group, upload: name };
  const claims = { name, type: 'image/png', picture: PICTURE, cleaning: null };
  await ask(page, 'beginUpload', { ...upload, ...claims, place: 'elsewhere', size: data.length });
  await ask(page, 'uploadChunk', { ...upload, chunk: 1, data: data.toString('base64') });
  expect(await ask(page, 'send', { group, text: '', token: name, files: [name] })).toMatchObject({ ok: true });
}

test('two people share a photo and a large file over a direct link, and free the space', async (context) => {
  needPhotoTools(context);
  const { ada, ben, folder, write, saved } = await pair();
  await ada.page.setViewport({ width: 380, height: 580 });
  const [photo] = takePhotos(folder, '400x300', { 'garden.jpg': [] });
  const plan = noise('plan', 1_300_000);
  paint('-size', '16x16', 'xc:red', join(folder, 'shed.heic'));

  await hand(ada.page, 'paste', photo, 'image/jpeg');
  await hand(ada.page, 'drop', join(folder, 'shed.heic'), '');
  await pick(ada.page, write('Planting plan.pdf', plan));
  await shows(ada.page, '1.2 MB · Sent as it is');
  await shows(ada.page, 'Location and camera details removed');
  await shows(ada.page, 'Location and camera details cannot be removed from this file');
  await expectAccessible(ada.page, 'files to send');
  await press(ada.page, 'Remove shed.heic');

  const popup = await ada.browser.openPopup();
  await control(popup, 'button', 'Remove Planting plan.pdf');
  await (await control(popup, 'button', 'Attach files')).click();
  await control(popup, 'button', 'Choose files in a tab');
  await expectAccessible(popup, 'attaching in the popup');
  await popup.close();

  await fill(ada.page, 'Message', 'For Saturday\n');
  await expect.poll(() => sharpSizes(ben.page)).toEqual([[300, 400]]);
  await shows(ada.page, 'Others can download this only while your browser is open.');
  await expectAccessible(ada.page, 'sent files');
  await press(ben.page, 'Download Planting plan.pdf');
  await press(ben.page, 'Save Planting plan.pdf');
  expect(digest(readFileSync(await saved('Planting plan.pdf')))).toBe(digest(plan));
  await press(ben.page, 'View garden.jpg');
  await ben.page.waitForSelector('.viewed .sharp');
  await expectAccessible(ben.page, 'a picture');
  await press(ben.page, 'Save');
  const received = await saved('garden.jpg');
  expect([metadataOf(received), pixelsOf(received)]).toEqual([[{ Orientation: 6 }], pixelsOf(photo, true)]);
  await ben.page.keyboard.press('Escape');
  await pick(ben.page, ...takePhotos(folder, '200x100', { 'beans.png': [], 'peas.gif': [], 'leeks.webp': [] }));
  await fill(ben.page, 'Message', '\n');
  await expect.poll(() => sharpSizes(ada.page)).toHaveLength(4);
  await expectAccessible(ada.page, 'several pictures');

  const group = await groupId(ada);
  const drawing = Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" onload="alert(1)"/>');
  const bomb = join(folder, 'bomb.gif');
  paint('-size', '1x1', 'xc:red', '-page', '10000x10000+0+0', bomb);
  await sendAsPicture(ada, group, '../drawing\u202e.svg', drawing);
  await sendAsPicture(ada, group, 'bomb.gif', readFileSync(bomb));
  await expect.poll(async () => (await textOf(ben.page)).match(/No preview/g)?.length).toBe(2);
  await press(ben.page, 'Save drawing.svg');
  expect(readFileSync(await saved('drawing.svg'))).toEqual(drawing);
  expect(ben.browser.driver.targets().filter((target) => target.url().startsWith('blob:'))).toEqual([]);

  await pick(ada.page, write('Accounts.zip', plan));
  await fill(ada.page, 'Message', '\n');
  await control(ben.page, 'button', 'Download Accounts.zip');
  await ada.page.evaluate(() => void location.assign('#/storage'));
  await shows(ada.page, 'May be the only copy');
  await expectAccessible(ada.page, 'storage');
  await press(ada.page, 'Remove Accounts.zip from this device');
  await shows(ada.page, 'This device may hold the only copy of 1 file.');
  await expectAccessible(ada.page, 'freeing the only copy');
  await press(ada.page, 'Remove');
  await expect.poll(() => textOf(ada.page)).toMatch(/Files take up 1\.[34] MB on this device/);
  await press(ben.page, 'Download Accounts.zip');
  await shows(ben.page, 'Nobody online has this file.');
  await expectAccessible(ben.page, 'received files');
  expect(errorsOf(ada, ben)).toEqual([]);
});

test.runIf(THOROUGH)(
  'a file of 100 MB arrives whole though the worker ends on the way',
  { timeout: 600_000 },
  async () => {
    const { ada, ben, write, saved } = await pair();
    for (const { page } of [ada, ben]) page.setDefaultTimeout(240_000);
    const film = noise('film', MAX_FILE_BYTES + 1);
    await pick(ada.page, write('longer.bin', film), write('film.bin', film.subarray(1)));
    await shows(ada.page, 'A file can be at most 100 MB.');
    await fill(ada.page, 'Message', '\n');
    await press(ben.page, 'Download film.bin');
    await ben.page.waitForFunction(() => document.querySelector('progress')?.value > 0.2, { polling: 200 });
    await ben.browser.endWorker();
    await press(ben.page, 'Save film.bin');
    expect(digest(readFileSync(await saved('film.bin')))).toBe(digest(film.subarray(1)));
    expect(errorsOf(ada, ben)).toEqual([]);
  },
);

test.runIf(THOROUGH)('Firefox sends and shows photos', async (context) => {
  need(context, 'interface');
  needPhotoTools(context);
  const { ada: fay, ben, folder, write } = await pair('firefox');
  const [photo] = takePhotos(folder, '400x300', { 'garden.jpg': [] });
  await hand(fay.page, 'drop', photo, 'image/jpeg');
  await fill(fay.page, 'Message', '\n');
  for (const { page } of [fay, ben]) await expect.poll(() => sharpSizes(page)).toEqual([[300, 400]]);
  await pick(ben.page, write('plan.pdf', noise('plan', 3_000_000)));
  await fill(ben.page, 'Message', '\n');
  await press(fay.page, 'Download plan.pdf');
  await control(fay.page, 'button', 'Save plan.pdf');
  expect(errorsOf(fay, ben)).toEqual([]);
});
