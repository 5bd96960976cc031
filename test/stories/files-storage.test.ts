import { expect, test } from 'vitest';
import { writeContent } from '../../core/content/kinds.ts';
import { errandsOf } from '../../core/files/errands.ts';
import { fileId } from '../../core/files/format.ts';
import { MAX_FILE_BYTES, MAX_UNASKED_BYTES } from '../../core/files/limits.ts';
import { findHeld } from '../../core/files/store.ts';
import { UNASKED_BYTES_A_DAY, wantInBackground } from '../../core/files/wanting.ts';
import { HEADER_ROW } from '../../core/storage/vault.ts';
import { download, fileRows, PICTURE, request, share, stateAt, sumAt, upload } from '../files/sharing.ts';
import { Cheat } from '../simulation/cheat.ts';
import { replicaOf } from '../simulation/insider.ts';
import { DAY, HOUR, MINUTE, SECOND, World } from '../simulation/world.ts';
import { openVault } from '../support/vault.ts';

async function holdsKey(person, key) {
  const vault = await openVault(person.store.clone(), person.world.dice.bytes);
  const values = await vault.get((await vault.keys('')).filter((name) => name !== HEADER_ROW));
  return values.some((value) => Buffer.from(value).includes(key));
}

async function bothHold(prepare = () => undefined) {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  await prepare(ann);
  const file = await share(ann, 'plan.pdf', 1000);
  await world.pass(5 * SECOND);
  await download(bob, file);
  const { hash, key, size } = await findHeld(await replicaOf(bob), file.id);
  return { world, ann, bob, file, ref: { hash, key, size } };
}

async function attach(person, files) {
  const cheat = await Cheat.of(person);
  const content = {
    kind: 'message',
    text: 'mine',
    at: 0,
    files: files.map((file) => ({ name: 'a', type: '', ...file })),
  };
  cheat.publish(
    cheat.append(writeContent(content, cheat.random, { channel: '', expires: null, about: null }), false, {}),
  );
  person.kill();
  await person.world.pass(5 * SECOND);
}

test.each([
  ['deleted', () => undefined, ({ ann }) => ann.on('plan.pdf', 'deleteMessage')],
  ['expired', (ann) => ann.does('setLifetime', { seconds: 60 }), ({ world }) => world.pass(MINUTE)],
])('the bytes and the key go when the message is %s, wherever a worker ends', async (_, prepare, end) => {
  const scene = await bothHold(prepare);
  const { world, ann, bob, file, ref } = scene;
  expect([await holdsKey(bob, ref.key), fileRows(bob).length]).toEqual([true, 3]);
  bob.crashIn = 1;
  await end(scene);
  await world.pass(5 * SECOND);
  expect(bob.running).toBe(false);
  await bob.start();
  await world.pass(MINUTE);
  for (const person of [ann, bob]) expect([await holdsKey(person, ref.key), fileRows(person)]).toEqual([false, []]);
  await expect(request(bob, file)).rejects.toMatchObject({ code: 'file-gone' });
});

test('storage names show no hash; a new lock keeps the files, and deleting the group takes them', async () => {
  const { world, bob, file, ref } = await bothHold();
  const names = [...bob.store.rows.keys()].join();
  for (const hex of [file.id, Buffer.from(ref.hash).toString('hex')]) expect(names).not.toContain(hex.slice(0, 12));
  await world.finish(bob.ask('setPassphrase', { passphrase: 'a long enough passphrase' }));
  expect(await sumAt(bob, file)).toBe(file.sum);
  await bob.does('deleteGroup');
  expect(fileRows(bob)).toEqual([]);
});

test('a freed file leaves its message, and can be fetched again', async () => {
  const { bob, file } = await bothHold();
  const { key } = await bob.message('plan.pdf');
  expect(await bob.does('storedFiles')).toEqual([
    { id: file.id, name: 'plan.pdf', bytes: 1000, whole: true, onlyCopy: false, channel: '', message: key },
  ]);
  await bob.does('freeFiles', { files: [file.id] });
  expect([fileRows(bob), await bob.does('storedFiles')]).toEqual([[], []]);
  expect(await download(bob, file)).toBe(file.sum);
});

test('an upload can be repeated, is sent only when complete, and is erased when abandoned', async () => {
  const world = new World();
  const [ann] = await world.groupOf('Ann');
  await upload(ann, 'half', 250_001, { chunks: 1 });
  await upload(ann, 'whole', 10);
  await upload(ann, 'whole', 10);
  await expect(ann.say('', { files: ['whole', 'half'] })).rejects.toMatchObject({ code: 'upload-gone' });
  await expect(ann.does('uploadChunk', { upload: 'half', chunk: 2, data: 'AAAA' })).rejects.toThrow(
    'not the next chunk',
  );
  await expect(upload(ann, 'huge', MAX_FILE_BYTES + 1)).rejects.toMatchObject({ code: 'file-too-large' });
  const waiting = async () => [(await ann.does('uploads', { place: '' })).map(({ id }) => id), fileRows(ann).length];
  await ann.restart();
  expect(await waiting()).toEqual([['half', 'whole'], 2]);
  await world.pass(HOUR);
  expect(await waiting()).toEqual([['whole'], 1]);
  ann.kill();
  await world.pass(7 * DAY);
  await ann.start();
  expect(await waiting()).toEqual([[], 0]);
});

test("lies about another's file do not touch it, and a hostile name is made harmless", async () => {
  const { world, ann, bob, file, ref } = await bothHold();
  const name = '../../.config/photo\u202egpj.exe';
  await attach(bob, [
    { ...ref, name },
    { ...ref, size: 999 },
    { ...ref, key: ref.hash },
    { ...ref, size: 2 ** 50 },
  ]);
  const [same, shorter, otherKey, huge] = (await ann.message('mine')).files;
  expect([same.id, same.name]).toEqual([file.id, 'photogpj.exe']);
  await expect(request(ann, huge)).rejects.toMatchObject({ code: 'file-too-large' });
  for (const lie of [shorter, otherKey]) await request(ann, lie);
  await world.pass(MINUTE);
  for (const lie of [shorter, otherKey]) expect(await stateAt(ann, lie)).toMatchObject({ state: 'fetching', share: 0 });
  await ann.on('mine', 'deleteMessage');
  expect([await sumAt(ann, file), fileRows(ann).length]).toEqual([file.sum, 3]);
});

test.each([
  ['newest', (files) => files],
  ['oldest', (files) => files.toReversed()],
])('of more pictures than can wait, the latest are fetched, when the %s comes first', async (_, order) => {
  const world = new World();
  const replica = await replicaOf((await world.groupOf('Ann'))[0]);
  const { bytes } = world.dice;
  const files = Array.from({ length: 34 }, (_, age) => ({ hash: bytes(32), key: bytes(32), size: 10, age }));
  for (const file of order(files)) await wantInBackground(replica, file, world.time.now - (file.age + 1) * HOUR);
  expect((await errandsOf(replica)).wanted.map(({ id }) => id)).toEqual(files.slice(0, 32).map(fileId));
});

test('only small pictures are fetched unasked, and only so many in a day', async () => {
  const world = new World();
  const [ann, ...senders] = await world.groupOf('Ann', 'Bob', 'Cyd', 'Dee');
  const picture = { ...PICTURE, blur: new Uint8Array(Buffer.from(PICTURE.blur, 'base64')) };
  const invent = (size) => ({ hash: world.dice.bytes(32), key: world.dice.bytes(32), size, picture });
  const files = [invent(MAX_UNASKED_BYTES + 1), ...Array.from({ length: 29 }, () => invent(MAX_UNASKED_BYTES))];
  for (const [index, sender] of senders.entries()) await attach(sender, files.slice(index * 10, index * 10 + 10));
  const states = (await ann.does('fileStates', { files: files.map(fileId) })).map(({ state }) => state);
  const fetched = UNASKED_BYTES_A_DAY / MAX_UNASKED_BYTES;
  expect(states).toEqual(['absent', ...Array(fetched).fill('fetching'), ...Array(29 - fetched).fill('absent')]);
});
