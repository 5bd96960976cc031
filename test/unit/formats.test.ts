import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { encode } from '../../core/codec.ts';
import { writeContent } from '../../core/content/kinds.ts';
import { writePairingCode } from '../../core/devices/pairing-code.ts';
import { factsMailbox, marksMailbox } from '../../core/devices/topics.ts';
import { prepareFounding } from '../../core/group/entering.ts';
import { identityFromPhrase, recoverIdentity } from '../../core/identity/identity.ts';
import { writeAddress } from '../../core/identity/record.ts';
import { writeContactCode } from '../../core/inbox/contact-code.ts';
import { writeLetter } from '../../core/inbox/letter.ts';
import { inboxOf, receiptBoxOf, recordBoxOf } from '../../core/inbox/mailboxes.ts';
import { writePublished } from '../../core/inbox/records.ts';
import { requestId } from '../../core/inbox/triage.ts';
import { writeInviteCode } from '../../core/invite/code.ts';
import { inviteKeys } from '../../core/invite/invite-keys.ts';
import { commitmentOf, wrapKeys } from '../../core/keys/keyring.ts';
import { sealKey } from '../../core/keys/seals.ts';
import { signEntry } from '../../core/log/entry.ts';
import { writeRun } from '../../core/log/run.ts';
import { STORED_KIND } from '../../core/nostr/event.ts';
import { FrameCipher } from '../../core/peers/frames.ts';
import { handedBytes, provedBytes } from '../../core/roster/acts.ts';
import { ENTRY_LIST } from '../../core/storage/entry-form.ts';
import { rowKey } from '../../core/storage/row-index.ts';
import { writeEnvelope } from '../../core/sync/envelope.ts';
import { Mailboxes } from '../../core/sync/mailbox.ts';
import { writeSignal } from '../../core/sync/signal.ts';
import { MemoryStore } from '../support/memory-store.ts';
import { openVault } from '../support/vault.ts';
import { DEVICE, filled, GROUP, idOf, notRandom } from './support/samples.ts';

/**
 * Phrases, codes, relays and disks hold these formats for good. A failure here means that a change would
 * cut people off from them: add a version, and leave the expected value as it is.
 */

const PINNED = {
  'pair id': '086ca57e445e177ef77364d0100a7e16e254fd7235429db1291b986b2cd4d508',
  'contact code':
    'coterie-contact:gr0ng8060r30c1g60r30c1g60r30c1g60r30c1g60r30c1g60r30c1g60r0ng8070w3ge1r70w3ge1r70w3ge1r70w3ge1r70w3ge1r70w3ge1r70xhm2vkeg5r7ewvk78qjywk5dhgqjbkmcnsq8gxk074gu',
  'inbox tags': '407f1058e06ca9ca69482ba7a4dea7b81f2892c4ad2efe9e22dda6d09c51bc71',
  'published record': '5dbe59529216d55bf9596f5cad16a5b13baf86ef766bd75d58cbb6419fe51af4',
  letter: '802057efdcefdccb622dcdc4577da486c193a06ac35d16b574f688d695fa6efc',
  'request id': 'e15d83a09cf9e6ed63c0634707002613',
  recovery: '9e98c8bd572b678c17496826933b144896954f1d0605a6769899e982ec0fcf7c',
  'ledger tags': '862b01e810bdcae9fcb3517e12a6d1bff4fc302225339036cc34889b25cc3a47',
  'link code':
    'coterie-link:gm0n01040g2081040g2081040g20812r400g2081040g2081040g2081040g2081040g2081040g2081040g2m050m2ga1850m2ga1850m2ga185g5r7ewvk78qjywk5dhgqjbkmcnsq8r98hfhgu',
  address: 'cot1uh5cr97jdqfqfwrf53skgn4347s7g5x72asn5xca8ek2dfr7w4rsk9we60',
  'group id': '2a5b3a96c74bc29b11d56f81dc1d78ea57da3150e23bcdda6edbb5b3d470ca5a',
  'entry id': 'ceb5a03dc04515d0fc4b972031cdcc15f9ea12b7338ea774d91a007c77181e1f',
  'signed run': '7bf4549c4f1250bc789e9059057ccbb87ebefccdffc4bf3d2050422d2ffee5aa',
  'invite code':
    'coterie:0625g801040g2081040g2081040g2081040g2081040g2081040g20810580c1g60r30c1g60r30c1g60r30cp0r0g2081040g2081040g2081040g2081040g208141e1vq6wst5wqq4sbcc5wjwx35edtb5srh18uu',
  'invite keys': '66435efcee8cd5ccc053e7a772235eb377d049b02fbfe40988fea68c4bc1fc50',
  'invite proof': 'f79095b1c24f5d0b0da41c295699aed6bd4cad7443d8d457eabbf625459e48ee',
  'hand-over': 'd5d1054877db61f0ce0b4577d9a367da46572f8d3f0259cf93feef5c7a276d7f',
  'epoch commitment': '38847c34393a44a401cd89c226b9e34b2fd91dbebee778283da687a733636536',
  'opened keys': 'cf54015d3400bc565a50ea3467908b5e13e6221bdadbbf893f5da9c7eba2ff09',
  seal: '0a6e4af19ca6e15296748f96592930f592fb3f53c9354b499a2ba88ed2bcdfa7',
  'roster tag': 'f83bdfef13735155e4da7d92115aba8b338f24d9c74eb3ff6906832e233931aa',
  'content tag': 'bb29c9651a0485428c44ad1453d9b8c5986d908d884c04aa4123cfe34bb78603',
  'invite tag': '65255f22c49930131605671486e3398f3c2e525eeb8f82e1274c116443f67ecb',
  'seals tag': '23671852163efda690b6ec4afca40bae8614c3b3f3033da8980c52ac6cb7e90a',
  'lobby tag': 'e5e3e7927040035d09d2019a8816c2ad60cd722c05328d871407f121c9d47a7a',
  envelope: 'b3dcac97fcd3b21b9f876daad6785978b4dd6deeb5e1183c31372165f46f9a40',
  signal: '2efacc082db1cf837f4dcc6e588bd93ce35b38f7753d1d194e38a7c60ed2d7cb',
  'link frame': '4ba88251a4cbe02d6603843c793055a7483778de039d7c272df4efe10db16519',
  vault: '3d07bc9760b4438b346a4d797a006a1bf1d5d5da28034b3ea9561de380ff92ed',
  'stored entries': '189444f388d3ad12556aee3d4978bc89fdf952f01ac5a2e33619869ea04ea6ac',
  'row key': '00018bcfe56800ceb5a03dc04515d0fc4b972031cdcc15',
};

const digest = (value: unknown) => createHash('sha256').update(encode(value)).digest('hex');

const TIME = 1_700_000_000_000;
const identity = identityFromPhrase(filled(0));
const surroundings = { identity, random: notRandom, clock: { now: () => TIME } };
const epoch = { secret: filled(3), commitment: commitmentOf(filled(3)) };
const inviteSecret = filled(4, 24);
const mailboxes = new Mailboxes(GROUP);
const message = signEntry(
  { group: GROUP, device: DEVICE, seq: 1, previous: DEVICE, heads: [GROUP], time: TIME, roster: false },
  writeContent({ kind: 'message', text: 'Grüße 👋', at: TIME }, notRandom),
  filled(5),
);

async function vaultRows() {
  const disk = new MemoryStore();
  await (await openVault(disk, notRandom)).commit(new Map([['name', filled(6)]]));
  return [...disk.rows];
}

function signal() {
  const state = { group: GROUP, device: DEVICE, deviceSecret: filled(5), time: TIME };
  return writeSignal(
    { state, env: surroundings, update() {} },
    { kind: 'need-key', epochs: [filled(6)], again: false },
  );
}

const code = { group: GROUP, mark: '06'.repeat(16), secret: inviteSecret, relays: ['wss://relay.test'] };
const invitation = { kind: 'pair', name: 'Ann', title: '', expires: TIME, code, instead: null, answerable: true };

const FORMATS = {
  'pair id': () => prepareFounding(surroundings, 'Ann', code.relays, idOf(6)).entry.id,
  'contact code': () =>
    writeContactCode({ address: idOf(6), generation: 1, author: idOf(7), name: 'Ann', relays: code.relays }),
  'inbox tags': () =>
    digest([inboxOf(idOf(6)), recordBoxOf(idOf(6)), receiptBoxOf(inviteSecret)].map(({ tag }) => tag)),
  'published record': () => digest(writePublished(identity)),
  letter: () => digest(writeLetter(identity, idOf(6), identity.record, invitation, notRandom)),
  'request id': () => requestId({ from: idOf(6), code }),
  address: () => writeAddress(identity.address),
  'group id': () => prepareFounding(surroundings, 'Ann', ['wss://relay.test']).entry.id,
  recovery: () => digest(recoverIdentity(filled(0), 2, null, notRandom)),
  'ledger tags': () => digest([factsMailbox(identity.ledgerSecret).tag, marksMailbox(identity.ledgerSecret).tag]),
  'link code': () =>
    writePairingCode({ secret: filled(4, 16), address: GROUP, keys: filled(5, 16), relays: ['wss://relay.test'] }),
  'entry id': () => message.id,
  'signed run': () => digest(writeRun([message])),
  'invite code': () =>
    writeInviteCode({ group: GROUP, mark: '06'.repeat(16), secret: inviteSecret, relays: ['wss://relay.test'] }),
  'invite keys': () => digest([inviteKeys(inviteSecret).proofKey, inviteKeys(inviteSecret).sealingKey]),
  'invite proof': () => digest(provedBytes(idOf(6), idOf(7), filled(8))),
  'hand-over': () => digest(handedBytes(GROUP, idOf(6), message)),
  'epoch commitment': () => epoch.commitment,
  'opened keys': () => digest(wrapKeys(filled(6), [epoch], DEVICE, notRandom)),
  seal: () => digest(sealKey(GROUP, epoch.secret, identity.record.sealingKey, notRandom)),
  'roster tag': () => mailboxes.roster(epoch).tag,
  'content tag': () => mailboxes.content(epoch).tag,
  'invite tag': () => mailboxes.invite(idOf(6)).tag,
  'seals tag': () => mailboxes.seals(idOf(29)).tag,
  'lobby tag': () => mailboxes.lobby.tag,
  envelope: () => digest(writeEnvelope(mailboxes.lobby, STORED_KIND, filled(6), filled(5), notRandom).build(1000)),
  signal: () => digest(signal()),
  'link frame': () =>
    digest(new FrameCipher(idOf(6), idOf(7), idOf(8), notRandom).write({ type: 'stored', frames: 1 })),
  vault: async () => digest(await vaultRows()),
  'stored entries': () => digest(ENTRY_LIST.store([message, message])),
  'row key': () => rowKey(message),
};

test.each(Object.keys(FORMATS))('the format of the %s is unchanged', async (name) => {
  expect(await FORMATS[name]()).toBe(PINNED[name]);
});
