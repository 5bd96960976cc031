import { createServer } from 'node:net';

/**
 * Keeps a network namespace in being for as long as its test runs. Asked for a port, it listens on the
 * namespace's loopback, and hands the connections to the test, which is outside.
 */
process.on('message', (port) => {
  const server = createServer({ pauseOnConnect: true }, (socket) => process.send('connection', socket));
  server.listen(port, '127.0.0.1', () => process.send('listening'));
});
process.on('disconnect', () => process.exit());
process.send('ready');
