import { afterEach, expect, test } from 'vitest';
import { closeBrowsers } from '../../support/browser.ts';
import { need } from '../../support/needs.ts';
import { readTexts, say } from '../../support/steps.ts';
import { makeLan } from './lan.ts';
import { allLinked, allRead, arrive, errorsOf, gather, groupOf, type Person, relayForTest } from './people.ts';

afterEach(closeBrowsers);

const NAMES = ['Ada', 'Ben', 'Cy', 'Di', 'Ed'];

const lineOf = ({ name }: Person) => `${name} is here`;

test('five browsers converge after a partition', async (context) => {
  need(context, 'namespaces');
  const relay = await relayForTest();
  const { hosts } = await makeLan(NAMES.length, relay.port);
  const people = await Promise.all(
    hosts.map((host, index) => arrive(NAMES[index], 'chromium', relay.url, { before: host.namespace.enter })),
  );
  await gather(people[0], ...people.slice(1));
  await allLinked(...people);

  // Three keep the relay. The other two have only their link.
  const sides = [people.slice(0, 3), people.slice(3)];
  for (const host of hosts.slice(3)) host.cutOff();
  await Promise.all(people.map((person) => say(person.page, lineOf(person))));
  for (const side of sides) {
    for (const person of side) await allRead(lineOf(person), ...side);
    await allLinked(...side);
    for (const { page } of side) expect((await readTexts(page)).sort()).toEqual(side.map(lineOf));
  }

  for (const host of hosts.slice(3)) host.reconnect();
  for (const person of people) await allRead(lineOf(person), ...people);
  const order = await readTexts(people[0].page);
  expect(order.toSorted()).toEqual(people.map(lineOf));
  for (const person of people) {
    expect(await readTexts(person.page)).toEqual(order);
    const { members, missing } = await groupOf(person);
    expect([members.map(({ name }) => name).sort(), missing]).toEqual([NAMES, 0]);
  }
  await allLinked(...people);
  expect(errorsOf(...people)).toEqual([]);
});
