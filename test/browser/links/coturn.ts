import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { temporaryDirectory } from '../../support/relay-process.ts';
import { HUB_ADDRESS } from './lan.ts';

export const TURN = { url: `turn:${HUB_ADDRESS}:3478`, username: 'choir', credential: 'seven' };

/** Runs a TURN server on the hub, and gives the function that ends it. */
export async function startCoturn([nsenter, namespace]: [string, string]): Promise<() => Promise<void>> {
  const folder = temporaryDirectory();
  const options = [
    ...['-n', '--no-cli', '--no-tls', '--no-dtls', '--no-tcp', '--relay-threads=1', '--log-file=stdout'],
    ...[`--listening-ip=${HUB_ADDRESS}`, `--relay-ip=${HUB_ADDRESS}`],
    ...['--lt-cred-mech', '--realm=coterie.test', `--user=${TURN.username}:${TURN.credential}`],
    ...[`--pidfile=${join(folder, 'pid')}`, `--userdb=${join(folder, 'users')}`],
  ];
  const server = spawn(nsenter, [namespace, 'turnserver', ...options], { stdio: 'ignore' });
  const ended = once(server, 'exit');
  const stop = async () => {
    server.kill('SIGKILL');
    await ended;
  };
  onTestFinished(stop);
  await expect.poll(() => String(execFileSync(nsenter, [namespace, 'ss', '-Hlun']))).toContain(`${HUB_ADDRESS}:3478`);
  return stop;
}
