import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as Y from 'yjs';
import { clock } from '../../background/system.ts';
import { creating, renaming } from '../../core/nodes/doc/edits.ts';
import { bodyOf, mapOf } from '../../core/nodes/doc/layout.ts';
import { NodeSession } from '../../core/nodes/doc/session.ts';
import { MAX_NODE_DEPTH } from '../../core/nodes/limits.ts';
import { shareBrowser } from '../browser/one-browser.ts';
import { paragraph } from '../simulation/nodes.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { ask, choose, control, fieldValue, fill, paste, press, textOf } from '../support/controls.ts';
import { startRelay, temporaryDirectory } from '../support/relay-process.ts';
import { readCalendar } from './read-calendar.ts';

const relay = await startRelay();
const scene = await shareBrowser(relay.url);
const downloads = temporaryDirectory();
const session = await scene.browser.driver.target().createCDPSession();
await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: downloads });

const [PLAN, SONGS] = ['a'.repeat(32), 'b'.repeat(32)];
const SOON = { timeout: 15_000 };

const shows = (page, text) => expect.poll(() => textOf(page), SOON).toContain(text);
const texts = (page, selector) => page.$$eval(selector, (all) => all.map(({ textContent }) => textContent));
const lists = (page, selector, wanted) => expect.poll(() => texts(page, selector), SOON).toEqual(wanted);
const follow = (page, selector, text) => page.locator(`${selector} ::-p-text(${text})`).click();
const goTo = async (page, view) => (await control(page, 'link', view)).click();

async function saved(name) {
  await expect.poll(() => existsSync(join(downloads, name)), SOON).toBe(true);
  return readFileSync(join(downloads, name), 'utf8');
}

async function pick(page, button, name, text) {
  const path = join(temporaryDirectory(), name);
  writeFileSync(path, text);
  const [chooser] = await Promise.all([page.waitForFileChooser(), press(page, button)]);
  await chooser.accept([path]);
}

async function meet() {
  const { ada, group, page } = await scene.meet();
  page.setDefaultTimeout(SOON.timeout);
  await page.setViewport({ width: 380, height: 580 });
  async function edit(node, ...edits) {
    const open = await NodeSession.open({ ask: (name, params) => ada.ask(name, params), clock }, group, node);
    for (const one of edits) one(open.doc);
    await open.save();
  }
  const adaSees = () => expect.poll(async () => (await ada.ask('nodes', { group })).nodes, SOON);
  return { ada, group, page, edit, adaSees };
}

test('a task is given out and dated, shows in the agenda, and is exported', async (context) => {
  const { page, edit, adaSees } = await meet();
  await goTo(page, 'Tasks');
  await press(page, 'New task list');
  await fill(page, 'Name', 'Concert\n');
  await fill(page, 'New task', 'Book the hall\nPrint <b>\nTea\n');
  await follow(page, '.task', 'Book the hall');
  await choose(page, 'Assigned to', 'Ada');
  await page.locator('input[type=date]').fill('2020-03-09');
  await expectAccessible(page, 'task dialog');
  await press(page, 'Save');
  await (await control(page, 'checkbox', 'Tea')).click();
  await press(page, 'Clear done tasks');
  await lists(page, '.task-text', ['Book the hall', 'Print <b>']);
  await lists(page, '.view-tabs [aria-current]', ['Tasks']);
  await expectAccessible(page, 'task list');
  await press(page, 'Undo');
  await lists(page, '.task.done .task-text', ['Tea']);

  await goTo(page, 'Tasks');
  await shows(page, '1 of 3 done');
  await lists(page, '.task .hint', ['Overdue: Mar 9, 2020 · Ada · Concert']);
  await expectAccessible(page, 'agenda');
  await press(page, 'Export');
  await expectAccessible(page, 'task export');
  await follow(page, 'dialog', 'For a calendar');
  expect(readCalendar(context, await saved('Choir.ics'))).toMatchObject([
    { SUMMARY: 'Book the hall', DTSTART: '2020-03-09', DESCRIPTION: 'List: Concert\nAssigned to: Ada' },
  ]);

  await edit(SONGS, creating('file', 'Songs.pdf'));
  await goTo(page, 'Overview');
  await lists(page, '.node-row bdi', ['Songs.pdf']);
  await lists(page, '.task-text', ['Book the hall']);
  await expectAccessible(page, 'overview with a task and a file');
  await (await control(page, 'checkbox', 'Book the hall')).click();
  await adaSees().toMatchObject([{ title: 'Concert', tasks: [{ done: true }, { done: false }, { done: true }] }, {}]);
  await lists(page, '.task.done .task-text', ['Book the hall']);
});

test('files go into folders, and a folder goes to the trash and comes back with them', async () => {
  const { page, adaSees } = await meet();
  await goTo(page, 'Files');
  await pick(page, 'Add files', 'alto.txt', 'la la');
  await lists(page, '.node-row bdi', ['alto.txt']);
  await press(page, 'New folder');
  await fill(page, 'Name', 'Scores\n');
  await shows(page, 'Nothing here yet');
  await goTo(page, 'Files');
  await press(page, 'Options for alto.txt');
  await press(page, 'Move to a folder');
  await expectAccessible(page, 'move dialog');
  await press(page, 'Scores');
  await lists(page, '.node-row bdi', ['Scores']);
  await press(page, 'Options for Scores');
  await press(page, 'Move to the trash');
  await shows(page, '“Scores” is in the trash.');
  await goTo(page, 'Trash');
  await shows(page, 'With 1 item');
  await expectAccessible(page, 'trash');
  await press(page, 'Put back Scores');
  await shows(page, 'The trash is empty');

  await goTo(page, 'Files');
  await follow(page, '.node-row', 'Scores');
  await lists(page, '.node-row bdi', ['alto.txt']);
  await expectAccessible(page, 'folder');
  await follow(page, '.node-row', 'alto.txt');
  await fill(page, 'Title', 'Altos');
  await press(page, 'Save Altos.txt');
  expect(await saved('Altos.txt')).toBe('la la');
  await press(page, 'Options for Altos');
  await press(page, 'Move to the trash');
  await shows(page, 'This is in the trash.');
  await goTo(page, 'Files');
  await goTo(page, 'Trash');
  await press(page, 'Empty the trash');
  await press(page, 'Delete');
  await adaSees().toMatchObject([
    { title: 'Altos', deleted: true },
    { title: 'Scores', trashed: '' },
  ]);
});

test('a page gets tags, properties, relations and files, is linked from the chat, and is found', async () => {
  const { ada, group, page, edit, adaSees } = await meet();
  await edit(PLAN, creating('page', 'Tour plan'), (doc) =>
    bodyOf(doc).insert(0, [paragraph('The coach leaves at six.')]),
  );
  await edit(SONGS, creating('page', 'Songs'));
  await ada.say(group, 'The **coach** is booked');
  await shows(page, 'is booked');
  await fill(page, 'Message', 'See [[to');
  await control(page, 'listbox', 'Link to a page, list or file');
  await expectAccessible(page, 'link suggestions');
  await page.keyboard.type('\n\n');
  await lists(page, '.node-chip', ['Tour plan']);
  await edit(PLAN, renaming('Spring tour'));
  await lists(page, '.node-chip', ['Spring tour']);
  await expectAccessible(page, 'link in a message');
  await goTo(page, 'Overview');
  await shows(page, 'Changed pages');
  await follow(page, '.node-row', 'Spring tour');

  await press(page, 'Add a tag');
  await fill(page, 'Tag', 'Travel\n');
  await control(page, 'button', 'Remove the tag Travel');
  await press(page, 'Add a property');
  await fill(page, 'Name', 'Driver\n');
  await fill(page, 'Driver', 'Cy');
  await press(page, 'Add a property');
  await choose(page, 'Kind', 'Number');
  await fill(page, 'Name', 'Fare\n');
  await (await control(page, 'spinbutton', 'Fare')).click({ count: 3 });
  await page.keyboard.type('-12.05');
  await press(page, 'Add a relation');
  await fill(page, 'How is it related?', 'Needs\n');
  await control(page, 'button', 'Songs Page');
  await expectAccessible(page, 'node picker');
  await press(page, 'Songs Page');
  await control(page, 'button', 'Remove the relation to Songs');
  await pick(page, 'Attach files', 'route.txt', 'north');
  await press(page, 'Remove the attachment route.txt');
  await follow(page, 'summary', 'Removed attachments');
  await press(page, 'Put back route.txt');
  await shows(page, 'See Tour plan');
  await adaSees().toContainEqual(
    expect.objectContaining({ id: PLAN, properties: { Driver: 'Cy', Fare: -12.05 }, detached: [] }),
  );
  await page.setViewport({ width: 1000, height: 860 });
  await expectAccessible(page, 'page with details');
  await page.setViewport({ width: 380, height: 580 });
  await follow(page, '.node-row', 'Songs');
  await shows(page, 'Its relation to this: Needs');
  await press(page, 'Options for Songs');
  await press(page, 'Share in the chat');
  await press(page, 'Send');
  await lists(page, '.node-chip', ['Spring tour', 'Songs']);
  await goTo(page, 'Pages');
  await control(page, 'link', 'Travel');
  await expectAccessible(page, 'pages');
  await goTo(page, 'Travel');
  await lists(page, '.node-row bdi', ['Spring tour']);

  await page.evaluate(() => location.assign('#/search'));
  await paste(page, 'Search messages, pages and files', 'coach');
  await lists(page, '.hit .excerpt', ['The coach leaves at six.', 'The coach is booked']);
  await expectAccessible(page, 'search with pages');
  await page.keyboard.down('Control');
  await page.keyboard.press('k');
  await page.keyboard.up('Control');
  await control(page, 'dialog', 'Go to');
  await page.keyboard.type('song\n');
  expect(await fieldValue(page, 'Title')).toBe('Songs');
});

test('an admin restores a page that has been set aside', async () => {
  const page = await scene.open('#/');
  page.setDefaultTimeout(60_000);
  await page.setViewport({ width: 380, height: 580 });
  const { group } = (await ask(page, 'createGroup', { name: 'Band', token: 'band' })).value;
  const link = { ask: async (name, params) => (await ask(page, name, params)).value, clock };
  const open = await NodeSession.open(link, group, PLAN);
  open.doc.transact(() => creating('page', 'Set list')(open.doc));
  await open.save();
  open.doc.transact(() => {
    let outer = bodyOf(open.doc);
    for (let depth = 0; depth < 2 * MAX_NODE_DEPTH; depth++) {
      outer.insert(0, [new Y.XmlElement('blockquote')]);
      outer = outer.get(0);
    }
  });
  await open.save();

  await page.evaluate((hash) => location.assign(hash), `#/group/${group}/node/${PLAN}`);
  await press(page, 'Try again');
  await shows(page, 'It still cannot be opened.');
  await expectAccessible(page, 'set aside');
  await press(page, 'Restore');
  await control(page, 'button', 'Add a tag');
  expect(await fieldValue(page, 'Title')).toBe('Set list');
});

test('an admin finds a page that a member has erased, and repairs it from its history', async () => {
  const page = await scene.open('#/');
  await page.setViewport({ width: 380, height: 580 });
  const { group } = (await ask(page, 'createGroup', { name: 'Choir', token: 'choir' })).value;
  const link = { ask: async (name, params) => (await ask(page, name, params)).value, clock };
  const open = await NodeSession.open(link, group, PLAN);
  open.doc.transact(() => {
    creating('page', 'Set list')(open.doc);
    bodyOf(open.doc).insert(0, [paragraph('Begin with the round')]);
  });
  await open.save();
  mapOf(open.doc, 'meta').clear();
  await open.save();
  await open.refresh();

  await page.evaluate((hash) => location.assign(hash), `#/group/${group}/pages`);
  await goTo(page, 'Trash');
  await follow(page, 'summary', 'Missing something?');
  await expectAccessible(page, 'everything ever');
  await follow(page, '.node-row', 'Unknown item');
  await shows(page, 'You can then restore it from its history.');
  await expectAccessible(page, 'erased');
  await press(page, 'History');
  await follow(page, '.page-history', 'Current');
  await shows(page, 'In this version it is erased.');
  await (await page.waitForSelector('.page-history [type=range]')).press('Home');
  await shows(page, 'Begin with the round');
  await expectAccessible(page, 'repair');
  await press(page, 'Repair from this version');
  await control(page, 'button', 'Add a tag');
  expect(await fieldValue(page, 'Title')).toBe('Set list');
  await shows(page, 'Begin with the round');
});
