import { expect, test } from 'vitest';
import { idBytes, parse } from '../../core/codec.ts';
import { MAX_VOID_NODES } from '../../core/group/roster-intake.ts';
import { wrapKeys } from '../../core/keys/keyring.ts';
import { sealKey } from '../../core/keys/seals.ts';
import { MAX_HEADS, MAX_SEQ } from '../../core/log/entry.ts';
import { readRun, runSchema, writeRun } from '../../core/log/run.ts';
import { Cheat } from '../simulation/cheat.ts';
import { post, readableBy, replicaOf } from '../simulation/insider.ts';
import { HOUR, MINUTE, SECOND } from '../simulation/world.ts';
import { EVERYONE, expectVoid, setUp } from './cheating.ts';

const KEEP = { withMessages: false };

test('an entry that could not be passed on is not taken', async () => {
  const { cheat } = await setUp();
  const read = (chain) => readRun(parse(runSchema, writeRun(chain)), cheat.replica.group);
  const last = cheat.act({ kind: 'witness' }, { seq: MAX_SEQ });
  expect(read([last])).toEqual([last]);
  expect(() => read([last, cheat.act({ kind: 'witness' })])).toThrow('beyond the last sequence number');
});

test("junk in an old mailbox does not push out what a newcomer's invite builds on", async () => {
  const { world, ann, mal, cheat } = await setUp(({ world, ann }) =>
    ann.does('revokeInvite', { invite: world.invite.id }),
  );
  await ann.actOn(mal, 'remove', KEEP);
  const heads = Array.from({ length: MAX_HEADS }, () => cheat.random(32));
  for (let count = 0; count < 8; count++) {
    const rows = Array.from({ length: 300 }, (_, row) => [1, 0, row ? null : heads, Uint8Array.of(), cheat.random(64)]);
    const run = { type: 'run', version: 1, device: cheat.random(32), seq: 1, previous: cheat.random(32), rows };
    post(world, cheat.mailboxes.roster(cheat.replica.sendingKey), [run]);
  }
  await world.pass(MINUTE);
  const cyd = await world.addPerson('Cyd');
  await cyd.ask('join', { text: (await ann.invite()).code });
  await world.until(async () => (await cyd.state()) === 'member', 10 * SECOND);
  expect((await replicaOf(cyd)).waiting.entries.length).toBeGreaterThan(1000);
});

test('a crowd of heads does not trick the owner into settling a back-dated join', async () => {
  const { world, ann, bob, cheat } = await setUp(({ ann, bob }) => ann.actOn(bob, 'setRole', { role: 'admin' }));
  const early = Object.assign(await Cheat.of(bob), { heads: cheat.heads });
  for (let count = 0; count < 2; count++) await bob.invite();
  await bob.does('revokeInvite', { invite: world.invite.id });
  await world.pass(MINUTE);
  const sock = early.newPerson('Sock', world.invite);
  cheat.publish(sock, ...Array.from({ length: MAX_HEADS }, () => cheat.act({ kind: 'witness' }, { heads: [sock.id] })));
  await world.pass(MINUTE);
  await ann.say('hello');
  await world.pass(MINUTE);
  expect((await replicaOf(bob)).graph.nodes.map(({ act }) => act.kind)).toContain('merge');
  await expectVoid(bob, sock);
});

test('an admin who is behind does not give a removed member the new key for copying its commitment', async () => {
  const { world, ann, bob, mal, cheat } = await setUp(async ({ ann, bob }) => {
    await ann.actOn(bob, 'setRole', { role: 'admin' });
    await bob.ask('setDirectLinks', { enabled: false });
  });
  world.relay.hides = (_, reader) => reader === bob;
  await ann.actOn(mal, 'remove', KEEP);
  await ann.say('after the removal');
  await world.pass(MINUTE);
  ann.kill();
  const commitment = idBytes((await replicaOf(ann)).sendingKey.commitment);
  const copy = cheat.act({ kind: 'epoch', commitment, opens: new Uint8Array(40) });
  const unseen = new Set(world.relay.events);
  world.relay.hides = (event) => unseen.has(event);
  cheat.publish(copy);
  await world.pass(300);
  expect((await replicaOf(bob)).graph.get(copy.id)?.id).toBe(copy.id);
  bob.goOffline();
  await bob.actOn(mal, 'remove', KEEP);
  world.relay.hides = () => false;
  bob.goOnline();
  await world.until(async () => (await bob.texts()).length === 1);
  await world.pass(10 * MINUTE);
  expect(await readableBy(mal)).toEqual(new Set());
});

test('a new person with a dead code cannot fill the roster in one batch', async () => {
  const { world, ann, bob, mal, cheat } = await setUp();
  bob.kill();
  await ann.actOn(mal, 'remove', KEEP);
  await world.pass(MINUTE);
  const { size } = (await replicaOf(ann)).graph;
  const sock = cheat.newPerson('Sock', world.invite);
  const mailbox = cheat.mailboxes.roster(cheat.replica.sendingKey);
  for (let part = 0; part < 4; part++) {
    post(world, mailbox, [writeRun(Array.from({ length: 140 }, () => cheat.act({ kind: 'witness' })))]);
  }
  await world.pass(SECOND);
  post(world, mailbox, [writeRun([sock])]);
  await world.pass(SECOND);
  expect((await replicaOf(ann)).graph.size).toBe(size + MAX_VOID_NODES);
});

test("a member cannot spoil another's code with a second invite for its key", async () => {
  const { world, ann, cheat } = await setUp();
  const real = await ann.invite();
  const { act } = (await replicaOf(ann)).graph.get(real.id);
  cheat.publish(cheat.act({ ...act, proofKey: idBytes(act.proofKey), uses: 0 }, { heads: [cheat.log.device] }));
  await world.pass(MINUTE);
  await world.join(await world.addPerson('Cyd'), real.code);
  await world.pass(MINUTE);
  expect(await ann.roles()).toEqual({ ...EVERYONE, Cyd: 'member' });
});

test('an entry from the end of time does not put an answer before its question', async () => {
  const { world, ann, bob, cheat } = await setUp();
  const entry = cheat.act({ kind: 'witness' }, { time: Number.MAX_SAFE_INTEGER });
  cheat.publish(entry);
  await world.pass(MINUTE);
  expect((await replicaOf(bob)).graph.get(entry.id)?.id).toBe(entry.id);
  bob.skew = -HOUR;
  await ann.say('question');
  await world.pass(MINUTE);
  await bob.say('answer');
  await world.pass(MINUTE);
  expect(await ann.texts()).toEqual(['question', 'answer']);
});

test('keys that no entry names are not kept for good', async () => {
  const { world, ann, cheat } = await setUp();
  const { secret, commitment } = cheat.replica.sendingKey;
  const junk = Array.from({ length: 32 }, () => ({ secret: cheat.random(32) }));
  const opens = wrapKeys(secret, junk, cheat.log.device, cheat.random);
  cheat.publish(cheat.act({ kind: 'epoch', commitment: idBytes(commitment), opens }));
  await world.pass(MINUTE);
  expect((await replicaOf(ann)).keyring.all.filter(({ confirmed }) => !confirmed)).toHaveLength(junk.length);
});

test('a junk seal that looks like an answer does not keep a member from a missed key', async () => {
  const { world, ann, bob, mal, cheat } = await setUp();
  bob.kill();
  const before = new Set(world.relay.events);
  await ann.actOn(mal, 'remove', KEEP);
  await ann.say('under the new key');
  await world.pass(MINUTE);
  const { tag } = cheat.mailboxes.seals((await replicaOf(bob)).env.identity.address);
  world.relay.hides = (event) => !before.has(event) && event.tags[0][1] === tag;
  const { sealingKey } = cheat.seatOf(bob).node.act.record;
  world.time.now += HOUR;
  post(world, cheat.mailboxes.lobby, [sealKey(cheat.replica.group, cheat.random(32), sealingKey, cheat.random)]);
  world.time.now -= HOUR;
  await bob.start();
  await world.until(async () => (await bob.texts()).length === 1);
});

test('a code that a leaver knows opens nothing later, even with every admin away', async () => {
  const { world, ann, bob, mal } = await setUp();
  ann.kill();
  await mal.start();
  await mal.does('leave');
  await world.pass(MINUTE);
  await bob.say('after the leave');
  await world.pass(MINUTE);
  expect((await bob.messages())[0].delivery).toEqual({ state: 'sent' });
  expect(await readableBy(mal, [world.invite.code])).toEqual(new Set());
});
