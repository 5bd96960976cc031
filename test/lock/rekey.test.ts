import { describe, expect, test, vi } from 'vitest';
import { readHeader, unwrap } from '../../core/lock/header.ts';
import { ROWS_AT_ONCE } from '../../core/lock/live-vault.ts';
import { stretch } from '../../core/lock/stretching.ts';
import { encrypted } from '../../core/storage/vault.ts';
import { Person } from '../simulation/person.ts';
import { settle } from '../simulation/time.ts';
import { World } from '../simulation/world.ts';

vi.mock('../../core/client/session.ts', () => import('./stand-in.ts'));

const [OLD, NEW] = ['the first passphrase', 'the second passphrase'];
const ROWS = new Map(Array.from({ length: 2 * ROWS_AT_ONCE + 5 }, (_, n) => [`row/${n}`, Uint8Array.of(n)]));

const servicesOf = (person) => person.ask('app');
const stateOf = async (person) => (await person.ask('lockStatus')).state;

async function stocked(passphrase = undefined, seed = 1) {
  const person = new Person(new World(seed, 0), 'Ann');
  await person.start();
  await (await servicesOf(person)).host.store.commit(ROWS);
  if (passphrase) await person.ask('setPassphrase', { passphrase });
  return person;
}

async function rowsOf(person) {
  const { store } = (await servicesOf(person)).host;
  const names = await store.keys('row/');
  return new Map((await store.get(names)).map((value, index) => [names[index], value]));
}

async function vaultKey(person, passphrase = undefined) {
  const header = readHeader(await person.store.header());
  return header.key ?? unwrap(header, (await stretch(passphrase, header.stretching)).key);
}

/** Calls `before` ahead of each commit to a database that has no header yet. */
function whileCopying({ store }, before) {
  const open = store.open.bind(store);
  return vi.spyOn(store, 'open').mockImplementation(async (number) => {
    const database = await open(number);
    const commit = database.commit.bind(database);
    database.commit = async (writes) => {
      if (!(await database.header())) await before(writes);
      await commit(writes);
    };
    return database;
  });
}

const scrub = async (person) => Promise.race([(await servicesOf(person)).scrub(), person.life.ended]);
const asking = (name, params) => (person) => person.ask(name, params);

const MOVES = [
  { act: 'a scrub', move: scrub },
  { act: 'a scrub under a passphrase', from: OLD, to: OLD, move: scrub },
  { act: 'a first passphrase', to: NEW, move: asking('setPassphrase', { passphrase: NEW }) },
  { act: 'a change', from: OLD, to: NEW, move: asking('changePassphrase', { current: OLD, passphrase: NEW }) },
  { act: 'a removal', from: OLD, move: asking('removePassphrase', { current: OLD }) },
];

/** Runs `check` after the worker has ended at each write of `act` in turn, both just before it and just after. */
async function atEveryWrite(passphrase, act, check) {
  for (let write = 1; ; write++) {
    for (const before of [true, false]) {
      const person = await stocked(passphrase);
      const oldKey = await vaultKey(person, passphrase);
      person.world.dice.chance = () => before;
      person.crashIn = write;
      await act(person);
      if (person.running) return write - 1;
      await person.start();
      await check(person, { oldKey, began: write > 1 || !before });
      expect(person.store.databases.size).toBe(1);
      expect(person.world.errors).toEqual([]);
    }
  }
}

describe.each(MOVES)('$act', ({ from, to, move }) => {
  test('leaves every row under a new key, in one database', async () => {
    const person = await stocked(from);
    const oldKey = await vaultKey(person, from);
    await move(person);
    expect(person.store.databases.size).toBe(1);
    await expect(encrypted(person.store, oldKey).get(['row/0'])).rejects.toThrow('storage-damaged');
    await person.restart();
    expect(await rowsOf(person)).toEqual(ROWS);
    await person.restartBrowser();
    expect(await stateOf(person)).toBe(to ? 'locked' : 'off');
    if (to) await person.ask('unlock', { passphrase: to });
    expect(await rowsOf(person)).toEqual(ROWS);
  });

  test('loses nothing when the worker ends at any write', async () => {
    const opened = new Set();
    const writes = await atEveryWrite(from, move, async (person, { oldKey, began }) => {
      const passphrase = (await vaultKey(person, to ?? from)) ? (to ?? from) : from;
      if ((await stateOf(person)) === 'locked') await person.ask('unlock', { passphrase });
      expect(await rowsOf(person)).toEqual(ROWS);
      const moved = Buffer.compare(await vaultKey(person, passphrase), oldKey) !== 0;
      opened.add(moved);
      if (move === scrub) expect(moved).toBe(began);
    });
    expect(writes).toBeGreaterThanOrEqual(5);
    expect(opened).toEqual(new Set([false, true]));
  });

  test.each([1, 2, 4])('changes nothing when the disk fills at write %i of the copy', async (fullAt) => {
    const person = await stocked(from);
    const header = await person.store.header();
    let writes = 0;
    const spy = whileCopying(person, async () => Object.assign(person.store, { full: ++writes >= fullAt }));
    await expect(move(person)).rejects.toThrow('storage-full');
    expect([await person.store.header(), person.store.databases.size]).toEqual([header, 1]);
    expect(await rowsOf(person)).toEqual(ROWS);

    spy.mockRestore();
    person.store.full = false;
    await person.restart();
    expect(await rowsOf(person)).toEqual(ROWS);
    // Only a scrub is owed until it is done.
    expect(Buffer.compare(await person.store.header(), header) !== 0).toBe(move === scrub);
  });
});

describe('a scrub', () => {
  test('keeps what is written, changed and deleted while it copies, a few rows at a time', async () => {
    const person = await stocked();
    const { store } = (await servicesOf(person)).host;
    const expected = new Map(ROWS);
    const [sizes, commits] = [[], []];
    whileCopying(person, async ({ size }) => {
      const n = sizes.push(size);
      const value = Uint8Array.of(200, n);
      const writes = new Map(Object.entries({ 'row/0': value, [`row/-${n}`]: value, [`row/1${n}`]: null }));
      for (const [name, data] of writes) data ? expected.set(name, data) : expected.delete(name);
      commits.push(store.commit(writes));
      await settle();
    });
    await scrub(person);
    await Promise.all(commits);
    expect(await rowsOf(person)).toEqual(expected);
    expect(Math.max(...sizes)).toBe(ROWS_AT_ONCE);
  });

  test('leaves a damaged row damaged, and saves the rest', async () => {
    const person = await stocked();
    person.store.rows.get('row/1')[30] ^= 1;
    await scrub(person);
    const { store } = (await servicesOf(person)).host;
    await expect(store.get(['row/1'])).rejects.toThrow('storage-damaged: row/1');
    expect(await store.get(['row/2'])).toEqual([ROWS.get('row/2')]);
  });

  test('that is under way when the profile locks still ends', async () => {
    const person = await stocked(OLD);
    const oldKey = await vaultKey(person, OLD);
    await Promise.all([(await servicesOf(person)).scrub(), person.ask('lock')]);
    expect(await vaultKey(person, OLD)).not.toEqual(oldKey);
    await person.ask('unlock', { passphrase: OLD });
    expect(await rowsOf(person)).toEqual(ROWS);
  });
});

describe('erasing', () => {
  const erase = async (person) => Promise.race([(await servicesOf(person)).erase(), person.life.ended]);

  test('leaves all or nothing when the worker ends at any write', async () => {
    const left = new Set();
    await atEveryWrite(OLD, erase, async (person) => {
      const kept = (await stateOf(person)) !== 'off';
      if (kept) await person.ask('unlock', { passphrase: OLD });
      expect(await rowsOf(person)).toEqual(kept ? ROWS : new Map());
      left.add(kept);
    });
    expect(left).toEqual(new Set([true, false]));
  });

  test('works on a full disk, by the room that it frees', async () => {
    const person = await stocked(OLD);
    Object.defineProperty(person.store, 'full', { get: () => person.store.rows.size > 1 });
    await erase(person);
    expect([await stateOf(person), [...person.store.rows.keys()]]).toEqual(['off', ['vault']]);
  });

  test('leaves the ended session no way to touch the new profile', async () => {
    const person = await stocked();
    const old = await servicesOf(person);
    await old.erase();
    for (const act of [old.erase, old.scrub, () => old.host.store.commit(ROWS)]) {
      await expect(act()).rejects.toThrow('locked');
    }
    expect(await rowsOf(person)).toEqual(new Map());
  });
});

test('locking fails the requests under way, and ends timers that the session forgot', async () => {
  const person = await stocked(OLD);
  const task = vi.fn();
  (await servicesOf(person)).host.clock.after(1000, task);
  const refused = expect(person.ask('checkRelay', { url: 'wss://slow.test' })).rejects.toThrow('locked');
  await settle();
  await person.ask('lock');
  await refused;
  await person.world.pass(2000);
  expect(task).not.toHaveBeenCalled();
});
