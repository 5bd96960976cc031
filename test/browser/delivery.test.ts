import type { Page } from 'puppeteer-core';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { STORED_KIND } from '../../core/nostr/event.ts';
import { fieldValue, fill, textOf } from '../support/controls.ts';
import { NodeMember } from '../support/node-member.ts';
import { startRelay } from '../support/relay-process.ts';
import { type Direction, startProxy } from '../support/relay-proxy.ts';
import { allSent, readLog, readTexts, say } from '../support/steps.ts';
import { shareBrowser } from './one-browser.ts';

const relay = await startRelay();
const proxy = await startProxy(relay.port);
afterAll(() => {
  proxy.close();
  return relay.kill();
});
const { browser, open, meet } = await shareBrowser(proxy.url);

const mine = (text: string, mark: string) => ({ author: 'You', text, mark });

/** The relay passes an event on only once it is stored, so losing that copy shows that the relay has it. */
async function sayAndLose(page: Page, text: string, direction: Direction): Promise<void> {
  proxy.lost.length = 0;
  proxy.lose(direction);
  onTestFinished(() => proxy.lose(null));
  await say(page, text);
  await expect.poll(() => proxy.lost.join()).toContain(`"kind":${STORED_KIND}`);
}

test('a message written offline waits, and goes by itself when the relay is back', async () => {
  const { ada, group, page } = await meet();
  await relay.stop();
  await expect.poll(() => textOf(page)).toContain('No relay answers. What you write will be sent later.');
  await say(page, 'From the tunnel');
  expect(await readLog(page)).toEqual([mine('From the tunnel', 'Waiting')]);

  await relay.restart();
  await expect.poll(() => readLog(page)).toEqual([mine('From the tunnel', 'Sent')]);
  await expect.poll(() => ada.texts(group)).toEqual(['From the tunnel']);
});

test('a refused message shows the relay’s reason, and goes once the relay takes it', async () => {
  const { ada, group, page } = await meet();
  await relay.stop();
  const fussy = await startRelay({ port: relay.port, data: relay.data, args: ['--kinds', '1'] });
  onTestFinished(fussy.kill);
  await say(page, 'Not wanted');
  await expect.poll(() => readLog(page)).toEqual([mine('Not wanted', 'Failed')]);
  expect(await textOf(page, 'log')).toMatch(/Not sent: the relay said “.*this relay does not take kind 4817/);

  await fussy.stop();
  await relay.restart();
  await expect.poll(() => readLog(page)).toEqual([mine('Not wanted', 'Sent')]);
  await expect.poll(() => ada.texts(group)).toEqual(['Not wanted']);
});

test('the worker ends before a message is on disk, and the message is sent once', async () => {
  const { ada, group, page } = await meet();
  await fill(page, 'Message', 'Cut short');
  // While this transaction lasts, the worker's write cannot begin.
  const lock = await (await browser.bystander()).evaluateHandle(async () => {
    const opening = indexedDB.open('coterie');
    await new Promise((resolve) => opening.addEventListener('success', resolve));
    const rows = opening.result.transaction('rows', 'readwrite').objectStore('rows');
    opening.result.close();
    const state = { held: true };
    const hold = (): void => void (state.held && rows.get('').addEventListener('success', hold));
    await new Promise((resolve) => rows.get('').addEventListener('success', () => resolve(hold())));
    return state;
  });
  await page.keyboard.press('Enter');
  await expect.poll(() => fieldValue(page, 'Message')).toBe('');
  expect(await readLog(page)).toEqual([]);
  await browser.endWorker();
  await lock.evaluate((state) => Object.assign(state, { held: false }));

  await say(page, 'Next');
  await expect.poll(() => readLog(page)).toEqual([mine('Cut short', 'Sent'), mine('Next', 'Sent')]);
  await expect.poll(() => ada.texts(group)).toEqual(['Cut short', 'Next']);
});

test.each([
  ['before the relay has a message', 'to-relay'],
  ['before it hears the relay’s OK', 'from-relay'],
] as const)('the worker ends %s, and the message is sent once', async (_, direction) => {
  const { ada, group, page } = await meet();
  await say(page, 'First');
  await expect.poll(() => ada.texts(group)).toEqual(['First']);
  await allSent(page);

  await sayAndLose(page, 'Cut short', direction);
  expect(await readLog(page)).toEqual([mine('First', 'Sent'), mine('Cut short', 'Waiting')]);
  proxy.lose(null);
  await browser.endWorker();

  await say(page, 'Next');
  const texts = ['First', 'Cut short', 'Next'];
  await expect.poll(() => readLog(page)).toEqual(texts.map((text) => mine(text, 'Sent')));
  // The proxy lost Ada's copy too. A real loss ends the connection, and she then reads what she missed.
  await relay.restart();
  await expect.poll(() => ada.texts(group)).toEqual(texts);
});

test('browser and relay are killed and restarted, with nothing lost or doubled', async () => {
  const { ada, group, page } = await meet();
  const { code } = await ada.invite(group);
  await ada.say(group, 'Received');
  await expect.poll(() => readTexts(page)).toEqual(['Received']);
  ada.stop();
  await say(page, 'Acknowledged');
  await allSent(page);

  await sayAndLose(page, 'Stored, unknown to the sender', 'from-relay');
  await relay.kill();
  proxy.lose(null);
  await say(page, 'Only on this disk');
  await browser.kill();

  // With no member online, only the relay's own file can give these to a newcomer.
  const texts = ['Received', 'Acknowledged', 'Stored, unknown to the sender', 'Only on this disk'];
  await relay.restart();
  const cy = await NodeMember.start('Cy', proxy.url);
  await cy.join(code);
  await expect.poll(() => cy.texts(group)).toEqual(texts.slice(0, 3));

  await browser.start();
  const again = await open(`#/group/${group}`);
  await say(again, 'Afterwards');
  await allSent(again);
  await expect.poll(() => readTexts(again)).toEqual([...texts, 'Afterwards']);
  await expect.poll(() => cy.texts(group)).toEqual([...texts, 'Afterwards']);
});
