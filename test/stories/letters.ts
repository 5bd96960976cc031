import { hash } from 'node:crypto';
import { Account } from '../../core/client/account.ts';
import { idBytes } from '../../core/codec.ts';
import { writeLetter } from '../../core/inbox/letter.ts';
import { inboxOf } from '../../core/inbox/mailboxes.ts';
import { STORED_KIND, signEvent } from '../../core/nostr/event.ts';
import { writeEnvelope } from '../../core/sync/envelope.ts';
import { DEFAULT_REQUEST_BITS } from '../../core/tolls/levels.ts';
import { zeroBits } from '../../core/tolls/work.ts';
import { DAY, MINUTE, SECOND, World } from '../simulation/world.ts';
import { openVault } from '../support/vault.ts';

/** What people do with their inboxes, and what others can put in them. */

export const addressOf = async (person) => (await person.ask('app')).me.address;
export const codeOf = async (person) => (await person.ask('contactCode')).code;
export const requestsOf = async (person) => (await person.ask('inbox')).requests;
export const sendersOf = async (person) => (await requestsOf(person)).map(({ from }) => from.name);
export const pairsOf = async (person) => (await person.ask('app')).groups.filter(({ partner }) => partner);
export const progressOf = async (person) => (await person.view()).request;

export async function identityOf({ store, world }) {
  return (await Account.open(await openVault(store.clone(), world.dice.bytes), world.dice.bytes)).identity;
}

/** People with no group, who make no direct links. */
export async function strangers(...names) {
  const world = new World();
  world.zone = undefined;
  const people = [];
  for (const name of names) people.push(await world.addPerson(name));
  return [world, ...people];
}

/** The conversation becomes the world's group. */
export async function write(person, to) {
  person.world.group = (await person.ask('writeTo', { to })).group;
  return person.world.group;
}

export async function acceptFirst(person) {
  const { world } = person;
  await world.until(async () => (await requestsOf(person)).length > 0);
  world.group = (await person.ask('acceptRequest', { request: (await requestsOf(person))[0].id })).group;
  await world.pass(MINUTE);
}

export async function pairOf(first, second) {
  const [world, one, other] = await strangers(first, second);
  await write(one, await codeOf(other));
  await one.say('hello');
  await acceptFirst(other);
  return [world, one, other];
}

export function withWork({ pubkey, created_at, kind, tags, content }, bits, target = bits) {
  const [before, after] = JSON.stringify([
    0,
    pubkey,
    created_at,
    kind,
    [...tags, ['nonce', '?', `${target}`]],
    content,
  ]).split('?');
  const bytes = Buffer.from(`${before}100000000${after}`);
  let nonce = 100_000_000;
  while (zeroBits(hash('sha256', bytes)) < bits) bytes.write(`${++nonce}`, before.length);
  return { pubkey, created_at, kind, tags: [...tags, ['nonce', `${nonce}`, `${target}`]], content };
}

export function drop(world, mailbox, payload, finish = (event) => event) {
  const { bytes } = world.dice;
  const { secret, build } = writeEnvelope(mailbox, STORED_KIND, payload, bytes(32), bytes);
  const event = signEvent(finish(build(Math.floor(world.time.now / SECOND))), secret, bytes(32));
  for (const relay of world.relays) relay.inject(event);
}

/** A well-signed letter that says whatever its writer likes. */
export function forge(
  world,
  sender,
  receiver,
  changes = {},
  finish = (event) => withWork(event, DEFAULT_REQUEST_BITS),
) {
  const { bytes } = world.dice;
  const group = Buffer.from(bytes(32)).toString('hex');
  const code = { group, mark: group.slice(0, 32), secret: bytes(24), relays: [world.relay.url] };
  const expires = Math.floor(world.time.now + DAY);
  const invitation = {
    kind: 'pair',
    name: 'Mal',
    title: '',
    expires,
    code,
    instead: null,
    answerable: true,
    ...changes,
  };
  drop(
    world,
    inboxOf(receiver.address),
    writeLetter(sender, receiver.address, receiver.record, invitation, bytes),
    finish,
  );
}

export const addressee = ({ address }) => ({ address: idBytes(address), name: '' });
