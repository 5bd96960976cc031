import { Account } from '../../core/client/account.ts';
import { encode } from '../../core/codec.ts';
import { readContent } from '../../core/content/kinds.ts';
import { unlessFault } from '../../core/errors.ts';
import { Replica } from '../../core/group/replica.ts';
import { readInviteCode } from '../../core/invite/code.ts';
import { inviteKeys } from '../../core/invite/invite-keys.ts';
import { openSeal } from '../../core/keys/seals.ts';
import { writeRun } from '../../core/log/run.ts';
import { STORED_KIND, signEvent } from '../../core/nostr/event.ts';
import { addressOf } from '../../core/roster/graph.ts';
import { Shelf } from '../../core/storage/shelf.ts';
import { HEADER_ROW } from '../../core/storage/vault.ts';
import { openEnvelope, writeEnvelope } from '../../core/sync/envelope.ts';
import { Mailboxes } from '../../core/sync/mailbox.ts';
import { readPayload } from '../../core/sync/payload.ts';
import { takeDeliveries } from '../../core/sync/receive.ts';
import { openVault } from '../support/vault.ts';

/** A person's replica as it is on their disk now. Changing it does not change theirs. */
export async function replicaOf(person) {
  const { dice, time } = person.world;
  const vault = await openVault(person.store.clone(), dice.bytes);
  const { identity } = await Account.open(vault, dice.bytes);
  const listings = await new Shelf(vault, '').getMany(await vault.keys('groups/'));
  const { slot } = listings.find(({ id }) => id === person.world.group) ?? listings[0];
  const shelf = new Shelf(vault, `group/${slot}/`);
  return Replica.open(shelf, { identity, random: dice.bytes, clock: { now: () => time.now } });
}

/** Puts items on every relay, in a mailbox of the insider's choice. */
export function post(world, mailbox, items, kind = STORED_KIND) {
  const { bytes } = world.dice;
  const { secret, build } = writeEnvelope(mailbox, kind, encode(items), bytes(32), bytes);
  const event = signEvent(build(Math.floor(world.time.now / 1000)), secret, bytes(32));
  for (const relay of world.relays) relay.inject(event);
  return event;
}

/** Publishes entries under every key that the replica holds, each entry with its own signature. */
export function spread(world, replica, entries) {
  const mailboxes = new Mailboxes(replica.group);
  for (const key of replica.keyring.all) {
    for (const entry of entries)
      post(world, entry.roster ? mailboxes.roster(key) : mailboxes.content(key), [writeRun([entry])]);
  }
}

/**
 * Every message that a person could read with their disk, the codes that they know, and every event
 * that any relay was ever sent.
 */
export async function readableBy(person, codes = []) {
  const replica = await replicaOf(person);
  const { group, keyring, env } = replica;
  const mailboxes = new Mailboxes(group);
  const invites = codes.map((code) => inviteKeys(readInviteCode(code).secret));
  const secrets = [
    env.identity.sealingSecret,
    ...env.identity.earlierSealingSecrets,
    ...invites.map(({ sealingSecret }) => sealingSecret),
  ];
  const events = person.world.relays.flatMap(({ received }) => received.map(({ event }) => event));
  const entries = [];
  const opened = new Set();

  for (let more = true; more; ) {
    const nodes = replica.graph.nodes;
    const boxes = [
      mailboxes.lobby,
      ...nodes.filter(({ act }) => act.record).map((node) => mailboxes.seals(addressOf(node))),
      ...[...invites, ...nodes.map(({ act }) => act)].flatMap(({ proofKey }) =>
        proofKey ? mailboxes.invite(proofKey) : [],
      ),
      ...keyring.all.flatMap((key) => [mailboxes.roster(key), mailboxes.content(key)]),
    ];
    const fresh = new Map(boxes.filter(({ tag }) => !opened.has(tag)).map((box) => [box.tag, box]));
    for (const tag of fresh.keys()) opened.add(tag);
    const deliveries = events.flatMap((event) => {
      const box = fresh.get(event.tags[0][1]);
      return (box && unlessFault(() => readPayload(openEnvelope(box, event), group))) ?? [];
    });
    for (const seal of deliveries.flatMap(({ seals }) => seals)) {
      for (const key of secrets.flatMap((secret) => openSeal(group, seal, secret) ?? [])) keyring.add(key, true);
    }
    await takeDeliveries(replica, deliveries);
    replica.unwrapKeys();
    entries.push(...deliveries.flatMap((delivery) => delivery.entries));
    more = fresh.size > 0;
  }

  for (const log of replica.logs.all) entries.push(...(await replica.logs.read(log, log.held)));
  return new Set([...entries, ...replica.waiting.entries].flatMap((entry) => readContent(entry)?.text ?? []));
}

/** Every value on a person's disk, decrypted, as one text. */
export async function storedBy(person) {
  const vault = await openVault(person.store.clone(), person.world.dice.bytes);
  const names = (await vault.keys('')).filter((name) => name !== HEADER_ROW);
  return (await vault.get(names)).map((value) => Buffer.from(value).toString()).join('\n');
}
