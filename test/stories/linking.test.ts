import { expect, test } from 'vitest';
import { decodeTrusted, encode } from '../../core/codec.ts';
import { seal } from '../../core/crypto/seal.ts';
import { PAIRING_TIME } from '../../core/devices/pairing.ts';
import { readPairingCode } from '../../core/devices/pairing-code.ts';
import { createIdentity } from '../../core/identity/identity.ts';
import { Shelf } from '../../core/storage/shelf.ts';
import { openEnvelope } from '../../core/sync/envelope.ts';
import { mailboxOf } from '../../core/sync/mailbox.ts';
import { post, replicaOf } from '../simulation/insider.ts';
import { HOUR, MINUTE, SECOND, World } from '../simulation/world.ts';
import { openVault } from '../support/vault.ts';
import { beginLink, confirmLink, link, pairingOf, recover, savePhrase } from './devices.ts';

const NOSTR_KEY = 'npub10xlxvlhemja6c4dqv22uapctqupfhlxm9h8z3k2e72q4k9hcz7vqpkge6d';

const appOf = (person) => person.ask('app');
const labelsOn = async (person) => (await person.ask('devices')).devices.map(({ label }) => label);
const unreadOn = async (person) => (await person.view()).unread;

async function setUp() {
  const world = new World();
  world.zone = undefined;
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  return { world, ann, bob, desk: await world.addBrowser('Desk') };
}

test('a linked browser is the same person, with the history and what is unread of it', async () => {
  const { world, ann, bob, desk } = await setUp();
  await bob.say('read');
  await world.pass(MINUTE);
  await ann.does('markRead');
  await bob.say('unread');
  await link(ann, desk);
  expect([(await appOf(desk)).me, await desk.texts(), await unreadOn(desk)]).toEqual([
    (await appOf(ann)).me,
    ['read', 'unread'],
    1,
  ]);
  expect([await labelsOn(ann), await labelsOn(desk)]).toEqual([
    ['Laptop', 'Desk'],
    ['Laptop', 'Desk'],
  ]);

  await desk.say('from the desk');
  await desk.does('markRead');
  await world.pass(MINUTE);
  expect([await bob.roles(), await unreadOn(ann)]).toEqual([{ Ann: 'owner', Bob: 'member' }, 0]);
  expect((await ann.messages()).at(-1)).toMatchObject({ text: 'from the desk', mine: true, author: { name: 'Ann' } });
});

test('neither device leads: groups, contacts and the name pass both ways, with the other one off', async () => {
  const { world, ann, desk } = await setUp();
  await link(ann, desk);
  const contactsOn = async (person) =>
    (await person.ask('listKeys')).filter(({ isIdentity }) => !isIdentity).map(({ name }) => name);
  for (const [active, asleep] of [
    [desk, ann],
    [ann, desk],
  ]) {
    asleep.kill();
    await world.found(active, `Group of ${active.name}`);
    await active.ask('setName', { name: `Named on ${active.name}` });
    if (active === desk) await world.finish(desk.ask('importKeys', { file: btoa(NOSTR_KEY), name: 'Cyd' }));
    await world.pass(MINUTE);
    active.kill();
    await asleep.start();
    await world.pass(MINUTE);
    expect(await asleep.view()).toMatchObject({
      name: `Group of ${active.name}`,
      role: 'owner',
      standing: { state: 'member' },
    });
    expect([(await appOf(asleep)).me.name, await contactsOn(asleep)]).toEqual([`Named on ${active.name}`, ['Cyd']]);
    await active.start();
  }
  await world.pass(5 * MINUTE);
  const before = world.relay.events.length;
  for (const person of [ann, desk]) await person.restart();
  await world.pass(5 * MINUTE);
  expect(world.relay.events).toHaveLength(before);
});

test('a group deleted on one device stays on the other, and does not come back', async () => {
  const { world, ann, desk } = await setUp();
  await link(ann, desk);
  await desk.does('deleteGroup');
  await desk.restart();
  await world.pass(MINUTE);
  expect([(await appOf(desk)).groups, await ann.state()]).toEqual([[], 'member']);
});

test('nothing passes until both have confirmed, through restarts of both', async () => {
  const { world, ann, desk } = await setUp();
  await beginLink(ann, desk);
  expect((await pairingOf(desk)).words).toEqual((await pairingOf(ann)).words);
  await confirmLink(desk);
  for (const person of [ann, desk]) await person.restart();
  await world.pass(MINUTE);
  expect([(await appOf(desk)).me, (await pairingOf(desk)).step]).toEqual([null, 'waiting']);
  await confirmLink(ann);
  await world.until(async () => (await appOf(desk)).groups[0]?.standing.state === 'member');
});

test('someone who has seen the code and asks first shows other words, and a cancel tells the real browser', async () => {
  const { world, ann, desk } = await setUp();
  const spy = await world.addBrowser('Desk');
  await ann.ask('offerLink', { label: 'Laptop' });
  const { code } = await pairingOf(ann);
  for (const browser of [spy, desk]) {
    await browser.ask('askLink', {
      text: `Here: ${code.toUpperCase().replace(/.{40}/g, '$&\n')} thanks`,
      label: 'Desk',
    });
    await world.pass(5 * SECOND);
  }
  const { words } = await pairingOf(desk);
  expect((await pairingOf(ann)).words).not.toEqual(words);
  await expect(ann.ask('confirmLink', { words })).rejects.toMatchObject({ code: 'pairing-over' });
  await ann.ask('cancelLink');
  await world.until(async () => (await pairingOf(desk)).step === 'ended');
});

test('someone who has seen the code cannot plant keys of their own, or stolen earlier ones', async () => {
  const { world, ann, desk } = await setUp();
  const stolen = (await replicaOf(ann)).env.identity;
  await recover(ann, await savePhrase(ann));
  await ann.ask('offerLink', { label: 'Laptop' });
  const text = (await pairingOf(ann)).code;
  await desk.ask('askLink', { text, label: 'Desk' });
  await confirmLink(desk);
  await world.pass(5 * SECOND);
  const { secret, address } = readPairingCode(text);
  const mailbox = mailboxOf('mailbox-pairing', secret);
  const { sealingKey } = decodeTrusted(
    openEnvelope(
      mailbox,
      world.relay.events.find(({ tags }) => tags[0][1] === mailbox.tag),
    ),
  );
  for (const planted of [{ ...createIdentity(world.dice.bytes), address }, stolen]) {
    post(world, mailbox, { kind: 'give', sealed: seal(sealingKey, encode(planted), secret, world.dice.bytes) });
  }
  await world.pass(MINUTE);
  expect((await pairingOf(desk)).step).toBe('waiting');
  await confirmLink(ann);
  await world.until(async () => (await appOf(desk)).me?.name === 'Ann');
});

test("a code runs out, a damaged one is refused, and so is a browser with another person's groups", async () => {
  const { world, ann, bob, desk } = await setUp();
  await beginLink(ann, desk);
  const { words } = await pairingOf(ann);
  await world.pass(PAIRING_TIME);
  expect((await pairingOf(ann)).step).toBe('expired');
  await expect(ann.ask('confirmLink', { words })).rejects.toMatchObject({ code: 'pairing-over' });
  await ann.ask('offerLink', { label: 'Laptop' });
  const { code } = await pairingOf(ann);
  await expect(desk.ask('askLink', { text: code.slice(0, -9), label: 'Desk' })).rejects.toMatchObject({
    code: 'pairing-code',
  });
  await expect(bob.ask('askLink', { text: code, label: 'Bob' })).rejects.toMatchObject({ code: 'other-identity' });
});

test('a phrase saved on one device goes from both, and a device retires itself', async () => {
  const { world, ann, desk } = await setUp();
  await link(ann, desk);
  expect((await appOf(ann)).phrase).toBe('remind');
  await savePhrase(desk);
  await world.pass(MINUTE);
  await expect(ann.ask('showPhrase', { label: 'Laptop' })).rejects.toMatchObject({ code: 'phrase-gone' });

  await world.finish(ann.ask('retire'));
  await world.pass(MINUTE);
  expect([await appOf(ann), await labelsOn(desk), await desk.state()]).toMatchObject([
    { me: null, groups: [] },
    ['Desk'],
    'member',
  ]);
});

test('the reminder comes back three days after it was put off', async () => {
  const world = new World();
  const ann = await world.addPerson('Ann');
  await ann.ask('remindLater');
  await world.pass(71 * HOUR);
  expect((await appOf(ann)).phrase).toBe('unsaved');
  await world.pass(2 * HOUR);
  expect([(await appOf(ann)).phrase, ann.dialled]).toEqual(['remind', []]);
});

test.each([1, 2, 3, 4])(
  'a worker that ends at write %i of a link keeps no way to the phrase once it is saved',
  async (crashIn) => {
    const world = new World(crashIn);
    const [ann, desk] = [await world.addPerson('Ann'), await world.addBrowser('Desk')];
    await beginLink(ann, desk);
    await confirmLink(desk);
    desk.crashIn = crashIn;
    await confirmLink(ann);
    await world.pass(MINUTE);
    expect(desk.running).toBe(false);
    await desk.start();
    await world.until(async () => (await appOf(desk)).me !== null);
    await savePhrase(desk);
    const stored = await new Shelf(await openVault(desk.store.clone(), world.dice.bytes), '').get('pairing');
    expect(stored).toMatchObject({ side: 'new', sealingSecret: null });
  },
);
