import { expect, test } from 'vitest';
import { Views } from '../../background/views.ts';

function viewOf(views, interest) {
  const heard = [];
  const onMessage = { addListener: (listener) => listener(interest) };
  views.add({ onMessage, onDisconnect: { addListener() {} }, postMessage: (message) => heard.push(message) });
  return heard;
}

const ahead = { group: 'choir', after: 'last', limit: 50 };

test('a view is sent the messages that it asked for ahead, with a change of that group only', async () => {
  const views = new Views(async (request) => ({ ok: true, value: request }));
  const [asking, other] = [viewOf(views, { watched: null, ahead }), viewOf(views, { watched: 'here', ahead: null })];
  views.tell([{ group: 'band' }, { group: 'choir' }]);
  const answered = { params: ahead, value: { name: 'messages', params: ahead } };
  await expect.poll(() => asking).toEqual([{ group: 'band' }, { group: 'choir', answered }]);
  expect([other, views.watched]).toEqual([[{ group: 'band' }, { group: 'choir' }], ['here']]);
});

test('it still hears of the change when that request is refused', async () => {
  const views = new Views(async () => ({ ok: false, code: 'locked' }));
  const heard = viewOf(views, { watched: null, ahead });
  views.tell([{ group: 'choir' }]);
  await expect.poll(() => heard).toEqual([{ group: 'choir' }]);
});
