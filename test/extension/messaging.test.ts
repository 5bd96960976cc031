import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { answer } from '../../background/answer.ts';
import { coalesce } from '../../background/coalesce.ts';
import { startOnce } from '../../background/readiness.ts';
import { sentBy } from '../../background/sender.ts';
import { clock } from '../../background/system.ts';
import { Fault } from '../../core/errors.ts';

describe('a request', () => {
  const app = { name: 'app', params: {} };

  test('reaches the core parsed, and no value becomes null', async () => {
    const handle = vi.fn(async () => undefined);
    const reply = await answer({ name: 'setName', params: { name: ' Ada ', extra: 1 } }, handle, vi.fn());
    expect(reply).toEqual({ ok: true, value: null });
    expect(handle.mock.calls).toEqual([[{ name: 'setName', params: { name: 'Ada' } }]]);
  });

  test.each([null, 'app', { name: 'constructor', params: {} }, { name: 'group', params: { group: 7 } }])(
    '%j never reaches the core',
    async (message) => {
      const handle = vi.fn();
      expect(await answer(message, handle, vi.fn())).toEqual({ ok: false, code: 'bad-request' });
      expect(handle).not.toHaveBeenCalled();
    },
  );

  test('gets the code of a fault, and no word of a bug', async () => {
    const report = vi.fn();
    const bug = new TypeError('secret');
    const failing = (error: Error) => answer(app, () => Promise.reject(error), report);
    expect(await failing(new Fault('storage-full', 'detail'))).toEqual({ ok: false, code: 'storage-full' });
    expect(await failing(bug)).toEqual({ ok: false, code: 'unexpected' });
    expect(report.mock.calls).toEqual([[bug]]);
  });
});

describe('the sender', () => {
  const origin = 'chrome-extension://ours';
  const app = `${origin}/popup/index.html`;

  test.each([
    ['the popup', { url: app, origin }, true],
    ['the full tab on a route', { url: `${app}?tab#/group`, origin }, true],
    ['a content script', { url: `https://site.example/#${app}`, origin: 'https://site.example' }, false],
    ['another page of ours', { url: `${app}.badge.html`, origin }, false],
    ['the app in a sandboxed frame', { url: app, origin: 'null' }, false],
    ['another extension', { url: app.replace('ours', 'ours2'), origin: `${origin}2` }, false],
    ['a sender with no address', { origin }, false],
    ['no sender', undefined, false],
  ])('%s', (_, sender, accepted) => expect(sentBy(sender, app)).toBe(accepted));
});

test('callers share one start, and a failed start is tried again', async () => {
  const start = vi.fn().mockRejectedValueOnce(new Fault('storage-full')).mockResolvedValue('client');
  const ready = startOnce(start);
  const codes = await Promise.all([ready(), ready()].map((started) => started.catch((fault) => fault.code)));
  expect(codes).toEqual(['storage-full', 'storage-full']);
  expect([await ready(), await ready()]).toEqual(['client', 'client']);
  expect(start).toHaveBeenCalledTimes(2);
});

test('a change goes out at once, and a burst after it as one change for each group', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const batches: unknown[] = [];
  const changed = coalesce(clock, (changes) => batches.push(changes.map(({ group }) => group)));
  for (const group of ['a', 'a', 'b', null, 'a', 'b']) changed({ group });
  expect(batches).toEqual([['a']]);
  vi.runAllTimers();
  expect(batches).toEqual([['a'], ['a', 'b', null]]);
  changed({ group: 'c' });
  expect(batches.at(-1)).toEqual(['c']);
});
