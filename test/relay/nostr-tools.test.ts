import { fetchRelayInformation } from 'nostr-tools/nip11';
import { Relay, useWebSocketImplementation } from 'nostr-tools/relay';
import { expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { startForeignRelay } from '../support/foreign-relay.ts';
import { startRelay } from '../support/relay-process.ts';
import { idsOf, makeEvent, relayWith } from './client.ts';

useWebSocketImplementation(WebSocket);

async function connectTo(relay) {
  const client = await Relay.connect(relay.url, { timeout: 30_000 });
  client.publishTimeout = 30_000;
  client.baseEoseTimeout = 30_000;
  onTestFinished(() => client.close());
  return client;
}

test.each([
  ['our relay', startRelay],
  ['@nostr-relay/core', startForeignRelay],
])('nostr-tools publishes, fetches after a kill, and listens through %s', async (_name, start) => {
  const relay = await start();
  onTestFinished(relay.kill);
  const events = [4817, 4817, 24817].map((kind) => makeEvent({ kind, mailbox: 'box' }));
  await (await connectTo(relay)).publish(events[0]);
  await relay.kill();

  const client = await connectTo(await relay.restart());
  const heard = [];
  await new Promise((oneose) => {
    client.subscribe([{ kinds: [4817, 24817], '#y': ['box'] }], { onevent: (event) => heard.push(event), oneose });
  });
  expect(idsOf(heard)).toEqual([events[0].id]);
  for (const event of events.slice(1)) await client.publish(event);
  await expect.poll(() => idsOf(heard)).toEqual(idsOf(events));
});

test('nostr-tools reads our refusals and our NIP-11 document', async () => {
  const relay = await relayWith();
  const client = await connectTo(relay);
  await expect(client.publish(makeEvent({ kind: 1 }))).rejects.toThrow('blocked: this relay does not take kind 1');
  const reason = await new Promise((onclose) => client.subscribe([{ search: 'a' }], { onclose }));
  expect(reason).toBe('unsupported: filter field search');
  expect(await fetchRelayInformation(relay.url)).toMatchObject({ name: 'Coterie relay' });
});
