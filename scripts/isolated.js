import { spawnSync } from 'node:child_process';
import { run } from './processes.js';
import { runAsScript, UserError } from './project.js';

/**
 * Runs inside the new namespace. Firefox offers no WebRTC candidate on loopback alone, so it gets a
 * cable whose two ends are both in here, with an address from a range kept for documentation (RFC 5737).
 * A kernel without veth still gives loopback.
 */
const SET_UP = `
  ip() { PATH="$PATH:/usr/sbin:/sbin" command ip "$@"; }
  ip link set lo up || exit
  if ip link add near type veth peer name far 2>/dev/null; then
    ip address add 198.51.100.1/24 dev near && ip link set far up && ip link set near up &&
      ip route add default dev near || exit
  fi
  exec "$@"`;

/**
 * The words to put before a command so that it has no way out to a network.
 * @returns {import('./processes.js').Command | undefined} Nothing where the system has no namespaces for this user.
 */
export function isolation() {
  if (process.platform !== 'linux') return undefined;
  const asUser = process.getuid?.() === 0 ? [] : ['--user', '--map-root-user'];
  const args = [...asUser, '--net', 'sh', '-c', SET_UP, 'sh'];
  return spawnSync('unshare', [...args, 'true']).status === 0 ? ['unshare', ...args] : undefined;
}

/**
 * @param {import('./processes.js').Command} command
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<number>} The command's exit code.
 */
export function runIsolated(command, options) {
  const prefix = isolation();
  if (!prefix) console.error('No network namespace can be made here, so this runs on plain loopback.');
  return run(prefix ? [...prefix, ...command] : command, options);
}

runAsScript(import.meta.url, async ([program, ...args]) => {
  if (!program) throw new UserError('Usage: node scripts/isolated.js COMMAND...');
  return runIsolated([program, ...args]);
});
