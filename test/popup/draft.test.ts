import { setImmediate as settle } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Fault } from '../../core/errors.ts';
import { MAX_MESSAGE_BYTES } from '../../core/limits.ts';
import { Draft } from '../../popup/composer/draft.ts';
import { type Ask, Interrupted } from '../../popup/worker/channel.ts';

/** A worker that holds each message until the test lets it through or refuses it. */
function setUp() {
  const worker = { draft: '', stored: [] as string[], tokens: [] as string[], held: [] as ((error?: Error) => void)[] };
  const ask = async (name: string, { text, token }: { text: string; token: string }) => {
    if (name === 'group') return { channels: [{ id: '', draft: worker.draft }] };
    if (name === 'saveDraft') worker.draft = text;
    if (name !== 'send') return null;
    worker.tokens.push(token);
    const error = await new Promise((resolve) => worker.held.push(resolve));
    if (error) throw error;
    worker.stored.push(text);
    if (worker.draft === text) worker.draft = '';
    return null;
  };
  const draft = new Draft(ask as Ask, { group: 'group', channel: '' }, '');
  const send = (text: string) => {
    draft.type(text);
    return draft.submit();
  };
  const answer = async (error?: Error) => {
    worker.held.pop()?.(error);
    await settle();
  };
  return { worker, draft, send, answer };
}

test('messages typed faster than they are stored keep their order, and typing goes on', async () => {
  const { worker, draft, send, answer } = setUp();
  for (const text of ['one', 'two', 'two']) send(text);
  draft.type('thr');
  while (worker.held.length > 0) await answer();
  expect(worker.stored).toEqual(['one', 'two', 'two']);
  expect(new Set(worker.tokens).size).toBe(3);
  expect([draft.text.value, worker.draft]).toEqual(['thr', 'thr']);
});

test('a message stays the stored draft until the worker has it', async () => {
  const { worker, draft, send, answer } = setUp();
  draft.type('hel');
  send('hello');
  await settle();
  expect([draft.text.value, worker.draft]).toEqual(['', 'hello']);
  await answer();
  expect([worker.stored, worker.draft]).toEqual([['hello'], '']);
});

test('messages that wait behind another are stored as a draft meanwhile', async () => {
  const { worker, draft, send } = setUp();
  send('one');
  send('two');
  draft.type('thr');
  await settle();
  expect(worker.draft).toBe('two\nthr');
});

test('a refused message comes back, with all that was typed after it', async () => {
  const { worker, draft, send, answer } = setUp();
  send('one');
  send('two');
  draft.type('thr');
  await answer(new Fault('storage-full'));
  expect(draft.text.value).toBe('one\ntwo\nthr');
  expect(draft.error.value).toMatchObject({ code: 'storage-full' });
  expect(worker.tokens).toHaveLength(1);
});

test('a message that may have been stored is sent again under the same token', async () => {
  const { worker, draft, send, answer } = setUp();
  send('once');
  await answer(new Interrupted());
  draft.submit();
  expect(worker.tokens).toEqual([worker.tokens[0], worker.tokens[0]]);
});

test('the limit counts bytes, and a message over it stays in the field', () => {
  const { draft, send } = setUp();
  const longest = 'é'.repeat(MAX_MESSAGE_BYTES / 2);
  expect(send(`${longest}!`)).toBe(false);
  expect(draft.text.value).toBe(`${longest}!`);
  expect(draft.error.value).toMatchObject({ code: 'message-too-long' });
  expect([send(longest), send(' \n')]).toEqual([true, false]);
});

test("another view's draft is taken over, but never over fresh typing", async () => {
  const { worker, draft } = setUp();
  worker.draft = 'from the popup';
  await draft.catchUp();
  expect(draft.text.value).toBe('from the popup');
  const late = draft.catchUp();
  draft.type('from here');
  await late;
  expect(draft.text.value).toBe('from here');
});
