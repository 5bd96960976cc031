import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { afterEach, expect, test } from 'vitest';
import type { Target } from '../../../scripts/manifest.js';
import { closeBrowsers } from '../../support/browser.ts';
import { need } from '../../support/needs.ts';
import { giveName, say } from '../../support/steps.ts';
import { allLinked, allRead, allShow, arrive, errorsOf, gather, relayForTest, sees } from './people.ts';
import { setPresence, setRelayOnly } from './settings.ts';

afterEach(closeBrowsers);

/** How to turn on each browser's own log, and a line that it writes there as a peer connection is constructed. */
const LOGS = {
  chromium: { wrapping: { after: ['--vmodule=*/webrtc/pc/*=1'] }, line: /webrtc\/pc\// },
  firefox: { wrapping: { before: ['env', 'MOZ_LOG=signaling:3,sync'] }, line: /PeerConnectionImpl constructor/ },
};

async function watched(name: string, target: Target, relay: string) {
  const { wrapping, line } = LOGS[target];
  const person = await arrive(name, target, relay, wrapping);
  const traces: string[] = [];
  const input = person.browser.driver.process()?.stderr as Readable;
  createInterface({ input }).on('line', (text) => line.test(text) && traces.push(text));
  return { ...person, traces };
}

test('with "relay only" no peer connection is ever made, and presence is still seen', async (context) => {
  need(context, 'interface', 'shell');
  const { url } = await relayForTest();
  const people = await Promise.all([
    watched('Ada', 'chromium', url),
    watched('Fay', 'firefox', url),
    watched('Ben', 'chromium', url),
  ]);
  const [ada, fay, ben] = people;
  for (const person of [ada, fay]) {
    await setRelayOnly(person, true);
    await giveName(person.page, person.name);
  }
  await gather(ben, ada, fay);

  // Ben is willing. Once all have seen each other and spoken, any offer would have been made and have come.
  await setPresence(ada, 'busy');
  await sees(ben, { Ada: 'Busy', Fay: 'Online' });
  await sees(fay, { Ada: 'Busy', Ben: 'Online' });
  await sees(ada, { Ben: 'Online', Fay: 'Online' });
  for (const { name, page } of people) {
    await say(page, `${name} by relay`);
    await allRead(`${name} by relay`, ...people);
  }
  await allShow('By relay', ...people);
  expect(people.map(({ traces }) => traces)).toEqual([[], [], []]);

  // The control: the same logs do show the extension's connections.
  for (const person of [ada, fay]) await setRelayOnly(person, false);
  await allLinked(...people);
  await expect.poll(() => people.map(({ traces }) => traces.length > 0)).toEqual([true, true, true]);

  await sees(ben, { Ada: 'Busy · Direct link', Fay: 'Online · Direct link' });
  await setPresence(fay, 'invisible');
  await sees(ben, { Ada: 'Busy · Direct link', Fay: 'Offline' });
  await allShow('By relay', fay);
  expect(errorsOf(...people)).toEqual([]);
});
