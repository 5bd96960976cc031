import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { shareBrowser } from '../browser/one-browser.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { ask, control, press, textOf } from '../support/controls.ts';
import { startRelay, temporaryDirectory } from '../support/relay-process.ts';

const scene = await shareBrowser((await startRelay()).url);

const CHANNEL = '00000000000000aa';
const GROUP = '../</title><script>ran=1</script>';
const NAME = '"><img src=x onerror=ran=1>';
const CHANNEL_NAME = '</h2><iframe src=x>';
const FILE = '"><svg onload=ran=1>.txt';
const TAGS = 'html head meta title style body header h1 h2 h3 bdi p details summary ul li code nav a main section div';

async function listen() {
  const requests = [];
  const server = createServer((request, response) => response.end(String(requests.push(request.url))));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { requests, url: `http://127.0.0.1:${server.address().port}` };
}

test('an export holds the whole history, keeps hostile texts as text, and leaves out disappearing ones', async () => {
  const { requests, url } = await listen();
  const { ada, group, page } = await scene.meet(GROUP);
  async function send(text, more = {}) {
    await ada.ask('send', { group, text, token: crypto.randomUUID(), ...more });
    return (await ada.ask('messages', { group, channel: more.channel, limit: 1 })).messages[0].key;
  }
  const hostile = [
    '<script>ran=1</script><style>body{display:none}</style><!-- &amp; </div>',
    '[tap](javascript:ran=1) <a href=x>there</a>',
  ];
  await ada.ask('setName', { name: NAME });
  await ada.ask('saveChannel', { group, channel: CHANNEL, name: CHANNEL_NAME, archived: false });
  const first = await send('Rehearsal is at six');
  await ada.ask('editMessage', {
    group,
    key: first,
    text: 'Rehearsal is at **seven**. Bring:\n- the `Fauré`\n- a pencil',
  });
  await ada.ask('pin', { group, key: first, on: true });
  await ada.ask('react', { group, key: first, emoji: '👍', on: true });
  const keys = [await send(hostile[0]), await send(hostile[1])];
  await send(`![x](${url}/"onmouseover="ran=1) \`<img src=${url}/code>\``, { replyTo: keys[0] });
  await ada.ask('deleteMessage', { group, key: await send('Regretted') });
  const upload = { group, upload: 'file' };
  await ada.ask('beginUpload', {
    ...upload,
    place: '',
    name: FILE,
    type: 'text/plain',
    size: 2,
    picture: null,
    cleaning: null,
  });
  await ada.ask('uploadChunk', { ...upload, chunk: 1, data: btoa('hi') });
  await send('', { files: ['file'] });
  await ada.ask('setLifetime', { group, seconds: 3600 });
  const fleeting = await send('Fleeting');
  await ada.ask('setLifetime', { group, seconds: null });
  await send('שלום, noted', { replyTo: fleeting });
  const bars = Array.from({ length: 205 }, (_, bar) => `Bar ${bar}`);
  for (const text of bars) await send(text, { channel: CHANNEL });
  await expect.poll(async () => (await ask(page, 'group', { group })).value.channels[1]?.unread).toBe(bars.length);

  const downloads = temporaryDirectory();
  const session = await scene.browser.driver.target().createCDPSession();
  await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: downloads });
  const popup = await scene.browser.openPopup();
  await popup.evaluate((id) => location.assign(`#/group/${id}/details`), group);
  const opened = scene.browser.driver.waitForTarget((target) => /\?tab.*\/details$/.test(target.url()));
  await (await control(popup, 'button', 'Export history')).evaluate((button) => void setTimeout(() => button.click()));
  const tab = await (await opened).asPage();
  await control(tab, 'dialog', 'Export history');
  async function save(button, ending) {
    await press(tab, button);
    const find = () => readdirSync(downloads).find((name) => name.endsWith(ending));
    await expect.poll(find).toMatch(/^title-script-ran-1-script-\d{4}-\d\d-\d\d\.\w+$/);
    return join(downloads, find());
  }
  const [jsonFile, htmlFile] = [await save('Save as JSON', '.json'), await save('Save as a web page', '.html')];
  expect(await textOf(tab, 'dialog')).toMatch(/not encrypted.*Exported 211 messages.*1 disappearing message was/s);
  await expectAccessible(tab, 'export');
  for (const file of [jsonFile, htmlFile]) expect(readFileSync(file, 'utf8')).not.toMatch(/Fleeting|Regretted|at six/);

  const json = JSON.parse(readFileSync(jsonFile, 'utf8'));
  const author = { name: NAME, address: (await ada.ask('app', {})).me.address };
  expect(json).toMatchObject({ format: 'coterie-history', version: 1, group: { name: GROUP }, disappearingLeftOut: 1 });
  expect(json.members).toContainEqual({ ...author, role: 'owner' });
  expect(json.channels.map(({ name }) => name)).toEqual(['General', CHANNEL_NAME]);
  expect(json.channels[1].messages.map(({ text }) => text)).toEqual(bars);
  const records = json.channels[0].messages.filter(({ type }) => type !== 'renamed');
  expect(records).toMatchObject([
    { id: first, author, edited: true, pinned: true, reactions: [{ emoji: '👍', count: 1, names: [NAME] }] },
    ...hostile.map((text) => ({ text })),
    { replyTo: keys[0] },
    { type: 'deleted', by: author },
    { files: [{ name: expect.stringContaining('svg onload'), size: 2 }] },
    { type: 'lifetime', seconds: 3600 },
    { type: 'lifetime', seconds: null },
    { replyTo: fleeting },
  ]);

  await tab.setViewport({ width: 900, height: 1200 });
  await tab.goto(pathToFileURL(htmlFile).href);
  const shown = await tab.evaluate(() => ({
    text: document.body.textContent,
    tags: [...new Set([...document.querySelectorAll('*')].map(({ localName }) => localName))],
    handlers: [...document.querySelectorAll('*')]
      .flatMap((one) => one.getAttributeNames())
      .filter((name) => /^on/.test(name)),
    links: [...document.querySelectorAll('a:not([href^="#"])')].map(({ href }) => href),
    styled: getComputedStyle(document.body).maxWidth,
  }));
  for (const text of [GROUP, NAME, CHANNEL_NAME, records[5].files[0].name, ...hostile, 'Bar 204'])
    expect(shown.text).toContain(text);
  expect(shown.tags.sort()).toEqual(`${TAGS} article time span strong footer`.split(' ').sort());
  expect(shown).toMatchObject({ handlers: [], links: [`${url}/%22onmouseover=%22ran=1`], styled: '736px' });
  await expectAccessible(tab, 'exported page');

  // Were the escaping to fail, the policy would still hold.
  const broken = join(downloads, 'broken.html');
  const payload = `<script>ran=1</script><img src="${url}/picture"><link rel="stylesheet" href="${url}/style">`;
  writeFileSync(broken, readFileSync(htmlFile, 'utf8').replace('<main>', `<main>${payload}`));
  await tab.goto(pathToFileURL(broken).href);
  expect(await tab.evaluate(() => [document.images.length, 'ran' in window])).toEqual([1, false]);
  expect(requests).toEqual([]);
  await tab.close();
});
