import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './project.js';

/** @typedef {[program: string, ...args: string[]]} Command */

/** @type {readonly NodeJS.Signals[]} */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/**
 * A dependency's command, run by this Node, which needs no shell on any system.
 * @param {string} packageName
 * @param {string} name
 * @param {...string} args
 * @returns {Command}
 */
export function tool(packageName, name, ...args) {
  const folder = join(ROOT, 'node_modules', packageName);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return [process.execPath, join(folder, typeof bin === 'string' ? bin : bin[name]), ...args];
}

/**
 * Runs a command on this terminal, and passes on a signal to stop, so that it is never left behind.
 * @param {Command} command
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<number>} Its exit code, or 1 if a signal ended it.
 */
export async function run([program, ...args], options) {
  const child = spawn(program, args, { stdio: 'inherit', ...options });
  /** @type {NodeJS.SignalsListener} */
  const onSignal = (signal) => child.kill(signal);
  for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
  try {
    return await new Promise((resolve, reject) => {
      child.once('error', reject);
      child.once('exit', (code) => resolve(code ?? 1));
    });
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, onSignal);
  }
}
