import { afterEach, expect, onTestFinished, test } from 'vitest';
import { DAY } from '../../core/scheduling.ts';
import { startForeignRelay } from '../support/foreign-relay.ts';
import { NodeMember, stopMembers } from '../support/node-member.ts';

afterEach(() => expect(stopMembers()).toEqual([]));

test('a strict foreign relay carries a long history, a removal and a member whose clock is a day slow', async () => {
  const relay = await startForeignRelay({
    hostname: '127.0.0.1',
    requiresAuth: true,
    createdAtUpperLimit: 900,
    createdAtLowerLimit: 3600,
    maxSubscriptions: 10,
    // Replies are cut at twenty events.
    defaultLimit: 2,
  });
  onTestFinished(relay.kill);
  const ann = await NodeMember.start('Ann', relay.url);
  const group = await ann.makeGroup('Allotment club');
  const { code } = await ann.invite(group);
  const said = Array.from({ length: 65 }, (_, index) => `${index}`);
  for (const text of said) await ann.say(group, text);

  const bob = await NodeMember.start('Bob', relay.url, DAY);
  const cyd = await NodeMember.start('Cyd', relay.url);
  for (const member of [bob, cyd]) {
    await member.join(code);
    await member.until(group, ({ syncing }) => !syncing);
    expect(await member.texts(group)).toEqual(said);
  }

  await ann.until(group, ({ members }) => members.length === 3);
  const { members } = await ann.ask('group', { group });
  await ann.ask('remove', { group, member: members.find(({ name }) => name === 'Cyd').id, withMessages: false });
  await ann.say(group, 'question');
  await bob.until(group, async () => (await bob.texts(group)).includes('question'));
  await bob.say(group, 'answer');
  await ann.until(group, async () => (await ann.texts(group)).includes('answer'));
  await cyd.until(group, ({ standing }) => standing.state === 'removed');
  expect([await ann.texts(group), await cyd.texts(group)]).toEqual([[...said, 'question', 'answer'], said]);
});
