import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { bech32m } from '@scure/base';
import type { Page } from 'puppeteer-core';
import { afterAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { toId } from '../../core/codec.ts';
import { readInviteCode, writeInviteCode } from '../../core/invite/code.ts';
import { eventPublicKey, STORED_KIND, signEvent } from '../../core/nostr/event.ts';
import { closeBrowsers, startBrowser } from '../support/browser.ts';
import { ask, control, fill, paste, press, textOf } from '../support/controls.ts';
import { NodeMember } from '../support/node-member.ts';
import { startRelay } from '../support/relay-process.ts';
import { startProxy } from '../support/relay-proxy.ts';
import { allSent, copyCode, giveName, join, makeGroup, openDetails, readTexts, say } from '../support/steps.ts';
import { findSecrets, type Secret } from './search.ts';

const relay = await startRelay();
const proxy = await startProxy(relay.port);
afterAll(async () => {
  await closeBrowsers();
  proxy.close();
  await relay.kill();
});

/** Each is long enough never to turn up by chance. */
const WORDS = {
  founder: 'Adalberta Quillfeather',
  guest: 'Benedikt Marrowgate',
  groupName: 'Thursday lantern choir',
  newGroupName: 'Midwinter lantern choir',
  description: 'We rehearse behind the bakery',
  question: 'Who has the key to the hall?',
  answer: 'It is under the third flowerpot',
};

const text = (label: string, words: string): Secret => ({ label, bytes: Buffer.from(words) });
const databaseFiles = (): Buffer[] => readdirSync(relay.data).map((name) => readFileSync(joinPath(relay.data, name)));

async function addressOf(page: Page, who: string): Promise<Secret[]> {
  const app = await ask(page, 'app', {});
  if (!app.ok || !app.value.me) throw new Error(`The ${who} has no address`);
  const { address } = app.value.me;
  const hash = Buffer.from(bech32m.decodeToBytes(address).bytes);
  return [text(`${who}'s address`, address), { label: `${who}'s address as a hash`, bytes: hash }];
}

/** Publishes, by the same way as the browsers, what a careless client might. */
async function plant(content: string): Promise<void> {
  const secret = randomBytes(32);
  const header = { pubkey: eventPublicKey(secret), kind: STORED_KIND, created_at: Math.floor(Date.now() / 1000) };
  const socket = new WebSocket(proxy.url);
  await once(socket, 'open');
  socket.send(JSON.stringify(['EVENT', signEvent({ ...header, tags: [], content }, secret, randomBytes(32))]));
  await once(socket, 'message');
  socket.close();
}

test('a relay hears nothing before there is a group, and then no name, message, address or group id', async () => {
  const browsers = await Promise.all([startBrowser('chromium', [proxy.url]), startBrowser('chromium', [proxy.url])]);
  const [ada, ben] = await Promise.all([browsers[0].openApp(), browsers[1].openApp()]);

  await giveName(ada, WORDS.founder);
  await press(ada, 'New group');
  await expect.poll(() => textOf(ada)).toContain(proxy.url);
  await press(ada, 'Back');
  await press(ada, 'Settings');
  await expect.poll(() => textOf(ada)).toContain(proxy.url);
  await press(ada, 'Back');
  await giveName(ben, WORDS.guest);
  await press(ben, 'Join a group');
  const unused = { group: toId(randomBytes(32)), mark: '0'.repeat(32), secret: randomBytes(24), relays: [proxy.url] };
  await paste(ben, 'Invite code', writeInviteCode(unused));
  await expect.poll(() => textOf(ben)).toContain(proxy.url);
  await press(ben, 'Back');
  await control(ben, 'textbox', 'Your name');
  expect(proxy.connections).toBe(0);

  const route = await makeGroup(ada, WORDS.groupName);
  await say(ada, WORDS.question);
  const code = await copyCode(ada);
  await join(ben, code);
  await openDetails(ben);
  await press(ben, 'Edit');
  await fill(ben, 'Group name', WORDS.newGroupName);
  await fill(ben, 'Description', WORDS.description);
  await press(ben, 'Save');
  await control(ada, 'heading', WORDS.newGroupName);
  await press(ben, 'Back');
  await say(ben, WORDS.answer);
  await allSent(ben);
  await expect.poll(() => readTexts(ada)).toEqual([WORDS.question, WORDS.answer]);

  // A direct link may have carried some of this. A newcomer who reads it all shows that the relay has it too.
  const late = await NodeMember.start('Latecomer', proxy.url);
  const group = await late.join(code);
  await expect.poll(() => late.texts(group)).toEqual([WORDS.question, WORDS.answer]);
  await late.until(group, ({ description }) => description === WORDS.description);
  late.stop();

  const secrets = [
    ...Object.entries(WORDS).map(([label, words]) => text(label, words)),
    ...(await addressOf(ada, 'founder')),
    ...(await addressOf(ben, 'guest')),
    { label: 'group id', bytes: Buffer.from(route.slice(-64), 'hex') },
    { label: 'invite secret', bytes: Buffer.from(readInviteCode(code).secret) },
    text('invite code', code),
  ];
  expect(findSecrets(proxy.traffic, secrets)).toEqual([]);
  expect(findSecrets(databaseFiles(), secrets)).toEqual([]);

  // Once they are planted, in one disguise or another, the same search finds them all.
  const encodings = ['base64', 'hex', 'base64url'] as const;
  for (const [index, { bytes }] of secrets.entries()) {
    const inner = index % 2 ? bytes : Buffer.from(bytes.toString(encodings[index % 3]));
    await plant(Buffer.concat([randomBytes(index), inner, randomBytes(5)]).toString('base64'));
  }
  const labels = secrets.map(({ label }) => label);
  expect(findSecrets(proxy.traffic, secrets)).toEqual(labels);
  expect(findSecrets(databaseFiles(), secrets)).toEqual(labels);
  expect([...browsers.flatMap(({ errors }) => errors), ...late.errors]).toEqual([]);
});
