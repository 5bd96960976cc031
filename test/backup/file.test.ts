import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { armor } from 'age-encryption';
import { expect, test } from 'vitest';
import { checkBackup } from '../../core/backup/check.ts';
import { encrypt, unlock } from '../../popup/backup/age-file.ts';
import { World } from '../simulation/world.ts';
import { need } from '../support/needs.ts';
import { temporaryDirectory } from '../support/relay-process.ts';
import { age } from './age.ts';
import { backUp, joined, plaintextOf, recordsIn, restore, streamed } from './backups.ts';

const PASSPHRASE = 'kettle moss öboe lantern';
const CHEAP = 4;
const SEALED_CHUNK = 64 * 1024 + 16;

const world = new World();
const [ann] = await world.groupOf('Ann');
for (let index = 0; index < 20; index++) await ann.say(`${index} `.padEnd(15_000, 'x'));
const plaintext = await backUp(ann);
const records = await recordsIn(plaintext);
const sealed = (data) => joined(encrypt(streamed(data), PASSPHRASE, CHEAP));
const file = Buffer.from(await sealed(plaintext));

const opened = async (data, passphrase = PASSPHRASE) => (await unlock(new Blob([data]), passphrase))();
const check = async (data, passphrase) => checkBackup(await opened(data, passphrase));
const isSame = (a, b) => Buffer.from(a).equals(b);

test('age opens a backup, and what age encrypts again is restored', async (context) => {
  need(context, 'age');
  const folder = temporaryDirectory();
  const read = (name) => readFileSync(join(folder, name));
  writeFileSync(join(folder, 'ours'), file);
  await age(folder, '--decrypt -o plain ours', PASSPHRASE);
  expect(isSame(read('plain'), plaintext)).toBe(true);

  await age(folder, '--passphrase --armor -o theirs plain', 'another passphrase');
  const desk = await world.addBrowser('Desk', { online: false });
  await restore(desk, await joined(await opened(read('theirs'), 'another passphrase')));
  expect(await desk.texts()).toEqual(await ann.texts());

  const recipient = /age1\w+/.exec(execFileSync('age-keygen', { encoding: 'utf8', stdio: 'pipe' }))[0];
  await age(folder, `-r ${recipient} -o for-a-key plain`);
  await expect(check(read('for-a-key'))).rejects.toMatchObject({ code: 'backup-no-passphrase' });
});

test('armor may have a byte-order mark and Windows line ends, and accents may be typed either way', async () => {
  const untidy = `\ufeff\r\n${armor.encode(file).replaceAll('\n', '\r\n')}\r\n`;
  const summary = await check(untidy, PASSPHRASE.normalize('NFD'));
  expect(summary).toMatchObject({ ...(await ann.ask('app')).me, groups: 1 });
});

const flipped = (at) => file.map((byte, index) => (index === at ? byte ^ 1 : byte));
const payloadStart = file.indexOf('\n', file.indexOf('\n--- ') + 1) + 1 + 16;

test.for([
  ['a wrong passphrase', 'backup-wrong-passphrase', () => file, 'kettle moss oboe lantern'],
  ['an empty file', 'backup-foreign', () => ''],
  ['some other file', 'backup-foreign', () => '%PDF-1.7'],
  ['some other age file', 'backup-foreign', () => sealed(Buffer.from('A letter'))],
  ['a cut-off header', 'backup-damaged', () => file.subarray(0, 60)],
  ['an endless header', 'backup-damaged', () => `age-encryption.org/v1\n${'-> a\n\n'.repeat(100_000)}`],
  ['a flipped bit in the middle', 'backup-damaged', () => flipped(file.length >> 1)],
  ['a flipped bit at the end', 'backup-damaged', () => flipped(file.length - 1)],
  ['a file cut between two chunks', 'backup-damaged', () => file.subarray(0, payloadStart + 2 * SEALED_CHUNK)],
  ['an added byte', 'backup-damaged', () => Buffer.concat([file, Buffer.of(0)])],
  ['armor with no end', 'backup-damaged', () => armor.encode(file).slice(0, -10)],
  [
    'an absurd cost',
    'backup-too-costly',
    () => Buffer.from(file.toString('latin1').replace(` ${CHEAP}\n`, ' 21\n'), 'latin1'),
  ],
])('the first pass refuses %s with %s', async ([, code, make, passphrase]) => {
  await expect(check(await make(), passphrase)).rejects.toMatchObject({ code });
});

const [account, ...rest] = records;
const without = (kind) => plaintextOf(records.filter((record) => record.kind !== kind));
const mismatched = { ...account, identity: { ...account.identity, signingSecret: new Uint8Array(32) } };

test.for([
  ['a later version', 'backup-newer', plaintextOf(records, Buffer.from('coterie-backup/2\n'))],
  ['no end mark', 'the end mark is missing', without('end')],
  ['no account', 'out of place', without('account')],
  ['entries of no group', 'out of place', without('group')],
  ['a group with no end', 'out of place', without('group-end')],
  ['a second account', 'out of place', plaintextOf([account, ...records])],
  ['a record after the end', 'out of place', plaintextOf([...records, { kind: 'later' }])],
  ['keys that do not match', 'do not belong together', plaintextOf([mismatched, ...rest])],
  ['a field of the wrong type', 'malformed: name', plaintextOf([{ ...account, name: 5 }, ...rest])],
  ['a cut-off record', 'a record is cut off', plaintext.subarray(0, -1)],
  ['an absurd length', 'a record is too large', Buffer.concat([plaintextOf([]), Buffer.of(255, 0, 0, 0)])],
])('the first pass refuses a plaintext with %s', async ([, why, data]) => {
  await expect(checkBackup(streamed(data))).rejects.toThrow(why);
});

test('records and fields of a later release are passed over', async () => {
  const later = records.flatMap((record) => [
    { kind: 'sticker', size: 3 },
    { ...record, colour: 'red' },
  ]);
  const desk = await restore(await world.addBrowser('Desk', { online: false }), plaintextOf(later));
  expect(await desk.texts()).toEqual(await ann.texts());
});
