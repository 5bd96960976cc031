import { createHash, randomBytes } from 'node:crypto';
import { afterEach, expect, test } from 'vitest';
import { MAX_MESSAGE_BYTES, MAX_PAGE_MESSAGES } from '../../../core/limits.ts';
import { closeBrowsers } from '../../support/browser.ts';
import { ask, control } from '../../support/controls.ts';
import { need } from '../../support/needs.ts';
import { openDetails } from '../../support/steps.ts';
import { THOROUGH } from '../../support/thorough.ts';
import { allShow, arrive, errorsOf, gather, groupId, groupOf, type Person, relayForTest } from './people.ts';
import { startGate } from './stored-events.ts';

afterEach(closeBrowsers);

/** A megabyte in each direction: twice what a link lets be under way. */
const EACH = 64;

const digest = (text: string) => createHash('sha256').update(text).digest('hex');

async function writeBacklog(person: Person): Promise<string[]> {
  const group = await groupId(person);
  const texts = Array.from({ length: EACH }, () => randomBytes((MAX_MESSAGE_BYTES * 3) / 4).toString('base64'));
  for (const [index, text] of texts.entries()) {
    expect(await ask(person.page, 'send', { group, text, token: String(index) })).toMatchObject({ ok: true });
  }
  return texts.map(digest);
}

async function receivedBy(person: Person): Promise<string[]> {
  const group = await groupId(person);
  const digests: string[] = [];
  for (let before: string | undefined; ; ) {
    const reply = await ask(person.page, 'messages', { group, before, limit: MAX_PAGE_MESSAGES });
    if (!reply.ok) throw new Error(reply.code);
    const { messages, hasOlder } = reply.value;
    digests.unshift(...messages.filter(({ mine }) => !mine).map(({ text }) => digest(text)));
    if (!hasOlder) return digests;
    before = messages[0].key;
  }
}

test.runIf(THOROUGH)('a large backlog crosses a link, both ways', async (context) => {
  need(context, 'interface');
  const gate = await startGate((await relayForTest()).url);
  const [ada, fay] = await Promise.all([arrive('Ada', 'chromium', gate.url), arrive('Fay', 'firefox', gate.url)]);
  await gather(ada, fay);
  await allShow('Direct', ada, fay);

  // They stay on the details screen, since drawing all this text would take longer than sending it.
  await Promise.all([openDetails(ada.page), openDetails(fay.page)]);
  const relayOnlyHere = await control(ada.page, 'checkbox', 'Relay only');
  await relayOnlyHere.click();
  for (const person of [ada, fay]) await expect.poll(() => groupOf(person)).toMatchObject({ connection: 'relay' });

  gate.shut = true;
  const [fromAda, fromFay] = await Promise.all([writeBacklog(ada), writeBacklog(fay)]);
  expect([await receivedBy(ada), await receivedBy(fay)]).toEqual([[], []]);

  await relayOnlyHere.click();
  await expect.poll(() => receivedBy(fay), { interval: 1000 }).toEqual(fromAda);
  await expect.poll(() => receivedBy(ada), { interval: 1000 }).toEqual(fromFay);
  expect(gate.bytesPassed).toBeLessThan((EACH * MAX_MESSAGE_BYTES) / 4);
  expect(errorsOf(ada, fay)).toEqual([]);
});
