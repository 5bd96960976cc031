import { createPrivateKey, sign } from 'node:crypto';
import { on, once } from 'node:events';
import { signSchnorr } from 'tiny-secp256k1';
import { WebSocket } from 'ws';
import { Account } from '../../core/client/account.ts';
import { encode, idBytes } from '../../core/codec.ts';
import { writeContent } from '../../core/content/kinds.ts';
import { labelled } from '../../core/crypto/contexts.ts';
import { Replica } from '../../core/group/replica.ts';
import type { EpochKey } from '../../core/keys/keyring.ts';
import { buildEntry, type Entry, hashBody } from '../../core/log/entry.ts';
import type { Point } from '../../core/log/log-store.ts';
import { writeRun } from '../../core/log/run.ts';
import { eventId, type NostrEvent, STORED_KIND } from '../../core/nostr/event.ts';
import { DAY } from '../../core/scheduling.ts';
import { Shelf } from '../../core/storage/shelf.ts';
import { writeEnvelope } from '../../core/sync/envelope.ts';
import { Mailboxes } from '../../core/sync/mailbox.ts';
import { NodeMember } from './node-member.ts';
import { openVault } from './vault.ts';

/** As many messages of this size as one envelope holds, with a little to spare. */
const RUN_LENGTH = 150;
const EVENTS_AT_ONCE = 100;
/** The authors live this long ago, so that the history is over when a reader joins. */
const AGE_MS = 2 * DAY;

const PLAIN = { channel: '', expires: null, about: null };

const VOCABULARY = 20_000;
const SYLLABLES = [...'bdfghklmnprstvw'].flatMap((consonant) => [...'aeiou'].map((vowel) => consonant + vowel));

/** Every message has the first, and only the oldest has the second. */
export const [COMMON_WORD, RARE_WORD] = ['Message', 'lighthouse'];

function wordAt(rank: number): string {
  const rest = Math.floor(rank / SYLLABLES.length);
  return SYLLABLES[rank % SYLLABLES.length] + (rest > 0 ? wordAt(rest) : '');
}

/** The text of the history's message at `index`: 80 bytes of made-up words, as unevenly used as real ones (Zipf). */
export function historyText(index: number): string {
  let text = `${COMMON_WORD} ${index}${index === 0 ? ` ${RARE_WORD}` : ''}`;
  for (let state = index; text.length < 80; ) {
    state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x9e3779b9;
    text += ` ${wordAt(Math.floor(VOCABULARY ** ((state >>> 0) / 2 ** 32)))}`;
  }
  return `${text.slice(0, 79)}.`;
}

/** Stops the member, and opens their copy of the one group that they have. */
async function takeOver(member: NodeMember): Promise<Replica> {
  member.stop();
  const { clock, random, store } = member.host;
  const vault = await openVault(store, random);
  const identity = (await Account.open(vault, random)).requireIdentity();
  const slot = (await vault.keys('groups/'))[0]?.split('/')[1];
  return Replica.open(new Shelf(vault, `group/${slot}/`), { identity, clock, random });
}

const PKCS8_ED25519 = Buffer.from('302e020100300506032b657004220420', 'hex');
const signingKeys = new WeakMap();

/** By OpenSSL, which is ten times as fast. */
function signQuickly({ id }: Entry, secret: Uint8Array): Uint8Array {
  const key =
    signingKeys.get(secret) ??
    createPrivateKey({ key: Buffer.concat([PKCS8_ED25519, secret]), format: 'der', type: 'pkcs8' });
  signingKeys.set(secret, key);
  return new Uint8Array(sign(null, labelled('entry-signature', idBytes(id)), key));
}

/** Continues the replica's log with these messages. Only the last is signed: it vouches for the others. */
function writeMessages(replica: Replica, indexes: readonly number[], timeOf: (index: number) => number): NostrEvent {
  const { group, device, deviceSecret } = replica.state;
  const { random } = replica.env;
  const heads = replica.frontier.map(({ id }) => id);
  let last = replica.state.last as Point;
  const chain = indexes.map((index): Entry => {
    const time = timeOf(index);
    const body = writeContent({ kind: 'message', text: historyText(index), at: time }, random, PLAIN);
    const header = { group, device, seq: last.seq + 1, previous: last.id, heads, time, roster: false };
    const entry = buildEntry({ ...header, bodyHash: hashBody(body) }, body, null);
    last = { seq: entry.seq, id: entry.id };
    return index === indexes.at(-1) ? { ...entry, signature: signQuickly(entry, deviceSecret) } : entry;
  });
  replica.update({ last });
  const mailbox = new Mailboxes(group).content(replica.sendingKey as EpochKey);
  const { build, secret } = writeEnvelope(mailbox, STORED_KIND, encode([writeRun(chain)]), deviceSecret, random);
  const event = build(Math.floor(timeOf(indexes.at(-1) as number) / 1000));
  const id = eventId(event);
  return { ...event, id, sig: Buffer.from(signSchnorr(Buffer.from(id, 'hex'), secret)).toString('hex') };
}

async function publish(socket: WebSocket, events: NostrEvent[]): Promise<void> {
  const replies = on(socket, 'message');
  for (const event of events) socket.send(JSON.stringify(['EVENT', event]));
  for (const _ of events) {
    const [reply] = (await replies.next()).value;
    if (JSON.parse(String(reply))[2] !== true) throw new Error(`The relay answered ${reply}`);
  }
  await replies.return();
}

/**
 * Leaves on the relay a group in which `authors` members took turns to write `messages` messages. They join by
 * the real core. Their logs are written here, because a signature and a commit for each message would take minutes.
 */
export async function writeHistory(
  relay: string,
  messages: number,
  authors: number,
  runLength = RUN_LENGTH,
): Promise<{ code: string; mailbox: string }> {
  const founder = await NodeMember.start('Author 0', relay, AGE_MS);
  const group = await founder.makeGroup('Long talk');
  const { code } = await founder.invite(group);
  const members = [founder];
  while (members.length < authors) {
    const member = await NodeMember.start(`Author ${members.length}`, relay, AGE_MS);
    await member.join(code);
    members.push(member);
  }
  for (const member of members) await member.until(group, (view) => view.members.length === authors);
  const replicas = await Promise.all(members.map(takeOver));

  const start = Math.max(...replicas.map(({ state }) => state.time)) + 1;
  const timeOf = (index: number): number => start + index * Math.min(1000, Math.floor(DAY / messages));
  const socket = new WebSocket(relay);
  await once(socket, 'open');
  const events: NostrEvent[] = [];
  for (let round = 0; round < messages; round += runLength * authors) {
    for (const [author, replica] of replicas.entries()) {
      const turns = Array.from({ length: runLength }, (_, turn) => round + turn * authors + author);
      const indexes = turns.filter((index) => index < messages);
      if (indexes.length > 0) events.push(writeMessages(replica, indexes, timeOf));
    }
    if (events.length >= EVENTS_AT_ONCE) await publish(socket, events.splice(0));
  }
  await publish(socket, events);
  socket.close();
  return { code, mailbox: new Mailboxes(replicas[0].group).content(replicas[0].sendingKey).tag };
}
