// The process behind `startForeignRelay`. It is JavaScript so that Node 20 runs it with no build.
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { NostrRelay } from '@nostr-relay/core';
import { EventRepositorySqlite } from '@nostr-relay/event-repository-sqlite';
import { Validator } from '@nostr-relay/validator';
import { WebSocketServer } from 'ws';

const text = { type: 'string' };
const { values } = parseArgs({ options: { port: text, data: text, settings: text } });
const settings = JSON.parse(values.settings);

mkdirSync(values.data, { recursive: true });
const repository = new EventRepositorySqlite(join(values.data, 'foreign.sqlite'), {
  defaultLimit: settings.defaultLimit,
});
await repository.init();

const validator = new Validator();
const relay = new NostrRelay(repository, {
  hostname: settings.hostname,
  maxSubscriptionsPerClient: settings.maxSubscriptions,
  filterResultCacheTtl: settings.filterResultCacheTtl,
});
relay.register({
  async handleMessage(context, [verb, subject], next) {
    if (!settings.requiresAuth || context.pubkey || !['EVENT', 'REQ'].includes(verb)) return next();
    const words = 'auth-required: sign in first';
    context.sendMessage(verb === 'REQ' ? ['CLOSED', subject, words] : ['OK', subject.id, false, words]);
  },
  beforeHandleEvent(event) {
    const ahead = event.created_at - Date.now() / 1000;
    const inRange =
      ahead <= (settings.createdAtUpperLimit ?? Infinity) && -ahead <= (settings.createdAtLowerLimit ?? Infinity);
    return inRange ? { canHandle: true } : { canHandle: false, message: 'invalid: created_at is out of range' };
  },
});

// The library has no HTTP side, so this relay offers no NIP-11 document and no CORS.
const server = createServer((_request, response) => response.writeHead(404).end());
new WebSocketServer({ server }).on('connection', (socket) => {
  relay.handleConnection(socket);
  socket.on('error', () => socket.terminate());
  socket.on('close', () => relay.handleDisconnect(socket));
  socket.on('message', async (data) => {
    try {
      await relay.handleMessage(socket, await validator.validateIncomingMessage(data));
    } catch (error) {
      socket.send(JSON.stringify(['NOTICE', error.message]));
    }
  });
});
server.listen(Number(values.port), '127.0.0.1', () => {
  console.log(`Listening on ws://127.0.0.1:${server.address().port}`);
});
process.once('SIGTERM', () => process.exit(0));
