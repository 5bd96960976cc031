import { describe, expect, test } from 'vitest';
import { LOCK_REQUESTS } from '../../core/api/lock.ts';
import { REQUESTS } from '../../core/api/requests.ts';
import { decodeTrusted, encode } from '../../core/codec.ts';
import { withChecksum } from '../../core/lock/header.ts';
import { DAY, MINUTE, SECOND, World } from '../simulation/world.ts';
import { openVault } from '../support/vault.ts';

const passphrase = 'crème brûlée at nine';
const stateOf = async (person) => (await person.ask('lockStatus')).state;

async function alone() {
  const world = new World();
  const ann = await world.addPerson('Ann');
  await ann.ask('setPassphrase', { passphrase });
  return { world, ann };
}

test('a locked profile answers nothing, holds no connection, and afterwards has all that was sent', async () => {
  const world = new World();
  const [ann, ben] = await world.groupOf('Ann', 'Ben');
  await ann.ask('setPassphrase', { passphrase });
  await ben.say('Before');
  await world.until(() => ann.client.unreadTotal() === 1);
  await ann.does('saveDraft', { text: 'Half a thought' });
  // One relay and one direct link.
  expect(ann.life.sessions.size).toBe(2);
  await ann.say('Just as it locks');

  const changes = [];
  ann.client.onChange((change) => changes.push(change));
  await ann.ask('lock');
  expect(changes).toContainEqual({ group: null });
  expect([ann.client.unreadTotal(), ann.memory.held]).toEqual([0, undefined]);
  for (const name of Object.keys(REQUESTS).filter((one) => !(one in LOCK_REQUESTS))) {
    await expect(ann.client.handle({ name, params: {} }), name).rejects.toThrow('locked');
  }
  await expect(openVault(ann.store.clone(), world.dice.bytes)).rejects.toThrow('locked');

  const dialled = ann.dialled.length;
  await ben.say('Meanwhile');
  await world.pass(5 * MINUTE);
  expect([ann.life.sessions.size, ann.life.timers.size, ann.dialled.length]).toEqual([0, 0, dialled]);

  await ann.ask('unlock', { passphrase });
  for (const person of [ann, ben]) await world.until(async () => (await person.texts()).length === 3);
  expect((await ann.texts()).sort()).toEqual(['Before', 'Just as it locks', 'Meanwhile']);
  expect((await ann.view()).draft).toBe('Half a thought');
});

describe('the passphrase', () => {
  test('is asked for after the browser restarts, and not after the worker does', async () => {
    const { ann } = await alone();
    await ann.restart();
    expect(await stateOf(ann)).toBe('unlocked');
    await ann.restartBrowser();
    await expect(ann.ask('unlock', { passphrase: 'creme brulee at nine' })).rejects.toThrow('lock-wrong-passphrase');
    expect(await stateOf(ann)).toBe('locked');
    await ann.ask('unlock', { passphrase: passphrase.normalize('NFD').replace(' ', '\u00a0') });
    expect((await ann.ask('app')).me.name).toBe('Ann');
  });

  test('is changed or removed only by someone who knows it, and a refusal changes nothing', async () => {
    const { ann } = await alone();
    const before = ann.store.clone().databases;
    for (const [name, params, fault] of [
      ['setPassphrase', { passphrase: 'that of a passer-by' }, 'not-allowed'],
      ['changePassphrase', { current: '', passphrase: 'that of a passer-by' }, 'lock-wrong-passphrase'],
      ['changePassphrase', { current: passphrase, passphrase: '🔑🔑🔑🔑567' }, 'lock-short-passphrase'],
      ['removePassphrase', { current: 'a guess' }, 'lock-wrong-passphrase'],
      ['eraseLocked', {}, 'not-allowed'],
    ]) {
      await expect(ann.ask(name, params)).rejects.toThrow(fault);
    }
    expect(ann.store.databases).toEqual(before);

    await ann.ask('changePassphrase', { current: passphrase, passphrase: 'another one' });
    await ann.ask('lock');
    await expect(ann.ask('removePassphrase', { current: 'another one' })).rejects.toThrow('locked');
    await expect(ann.ask('unlock', { passphrase })).rejects.toThrow('lock-wrong-passphrase');
    await ann.ask('unlock', { passphrase: 'another one' });
    await ann.ask('removePassphrase', { current: 'another one' });
    expect([await ann.ask('lockStatus'), ann.memory.held]).toEqual([
      { state: 'off', autoLockMinutes: null },
      undefined,
    ]);
    await expect(ann.ask('lock')).rejects.toThrow('not-allowed');
  });

  test('once forgotten leaves only erasing, which starts as on first use', async () => {
    const { ann } = await alone();
    await ann.restartBrowser();
    await ann.ask('eraseLocked');
    expect([(await ann.ask('app')).me, await stateOf(ann), ann.store.databases.size]).toEqual([null, 'off', 1]);
  });

  test.each([{ kibibytes: 2 ** 31 }, { passes: 1e9 }, { passes: 0 }, { method: 'md5' }])(
    'is not stretched by a header that says %o',
    async (change) => {
      const { ann } = await alone();
      await ann.ask('lock');
      const header = decodeTrusted((await ann.store.header()).subarray(0, -32));
      await ann.store.setHeader(withChecksum(encode({ ...header, stretching: { ...header.stretching, ...change } })));
      await expect(ann.ask('unlock', { passphrase })).rejects.toThrow('storage-damaged: the vault key is unreadable');
    },
  );
});

describe('the auto-lock', () => {
  test('is put off by use, and not by messages or by views that ask for them', async () => {
    const world = new World();
    const [ann, ben] = await world.groupOf('Ann', 'Ben');
    await ann.ask('setPassphrase', { passphrase });
    await ann.ask('setAutoLock', { minutes: 1 });
    await world.pass(40 * SECOND);
    await ann.ask('noteActivity');
    await world.pass(40 * SECOND);
    await ben.say('Still there?');
    await world.pass(15 * SECOND);
    expect(await ann.texts()).toEqual(['Still there?']);
    await ann.does('markRead');
    await world.pass(10 * SECOND);
    expect([ann.memory.held, ann.life.sessions.size, await stateOf(ann)]).toEqual([undefined, 0, 'locked']);
  });

  test('counts on through the worker’s end', async () => {
    const { world, ann } = await alone();
    await world.pass(10 * MINUTE);
    await ann.ask('noteActivity');
    ann.kill();
    await world.pass(14 * MINUTE);
    await ann.start();
    expect([await stateOf(ann), ann.client.awaitsAutoLock()]).toEqual(['unlocked', true]);
    ann.kill();
    await world.pass(MINUTE);
    await ann.start();
    expect([ann.memory.held, await stateOf(ann)]).toEqual([undefined, 'locked']);
  });

  test.each([
    ['the computer has slept', DAY],
    ['the clock is set back', -DAY],
  ])('locks before the first click after %s', async (_, skew) => {
    const { ann } = await alone();
    ann.skew = skew;
    await ann.ask('noteActivity');
    await expect(ann.ask('app')).rejects.toThrow('locked');
  });

  test('can be left to the browser’s closing, and the choice is kept', async () => {
    const { world, ann } = await alone();
    await ann.ask('setAutoLock', { minutes: null });
    await ann.restartBrowser();
    await ann.ask('unlock', { passphrase });
    await world.pass(DAY);
    expect([await stateOf(ann), ann.client.awaitsAutoLock()]).toEqual(['unlocked', false]);
  });
});
