import { afterEach, expect, test } from 'vitest';
import { closeBrowsers } from '../../support/browser.ts';
import { need } from '../../support/needs.ts';
import { say } from '../../support/steps.ts';
import { startCoturn, TURN } from './coturn.ts';
import { makeLan } from './lan.ts';
import { allRead, allShow, arrive, errorsOf, gather, type Person, relayForTest } from './people.ts';
import { addTurnServer } from './settings.ts';

afterEach(closeBrowsers);

async function chat(one: Person, other: Person, topic: string): Promise<void> {
  await say(one.page, `${topic}?`);
  await allRead(`${topic}?`, other);
  await say(other.page, `${topic}!`);
  await allRead(`${topic}!`, one);
}

test('browsers that cannot reach each other link through TURN, and without it use the relay', async (context) => {
  need(context, 'namespaces', 'coturn');
  const relay = await relayForTest();
  const { hub, hosts } = await makeLan(2, relay.port);
  for (const host of hosts) host.isolate();
  const [ada, ben] = await Promise.all([
    arrive('Ada', 'chromium', relay.url, { before: hosts[0].namespace.enter }),
    arrive('Ben', 'chromium', relay.url, { before: hosts[1].namespace.enter }),
  ]);
  await gather(ada, ben);
  await chat(ada, ben, 'No link');
  await allShow('By relay', ada, ben);

  const stopCoturn = await startCoturn(hub.enter);
  await Promise.all([addTurnServer(ada, TURN), addTurnServer(ben, TURN)]);
  await allShow('Direct', ada, ben);
  await relay.kill();
  await chat(ada, ben, 'Through TURN');

  // That the link ends with the server shows that it had no other way.
  await stopCoturn();
  await say(ada.page, 'Into a dead link');
  await allShow('Offline', ada, ben);
  await relay.restart();
  await allRead('Into a dead link', ben);
  await chat(ada, ben, 'By relay again');
  await allShow('By relay', ada, ben);
  expect(errorsOf(ada, ben)).toEqual([]);
});
