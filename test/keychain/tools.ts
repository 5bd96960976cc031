import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach } from 'vitest';
import { Fault } from '../../core/errors.ts';
import { openKeyFile } from '../../core/keychain/read-keys.ts';
import { cannotRun } from '../support/needs.ts';
import { temporaryDirectory } from '../support/relay-process.ts';

/** Debian's own, which sees the packages that apt installs. */
export const PYTHON = '/usr/bin/python3';

const PROBES = {
  openssl: ['openssl', 'version'],
  'openssh-client': ['sh', '-c', 'command -v ssh-keygen'],
  gnupg: ['gpg', '--version'],
  minisign: ['minisign', '-v'],
  'python3-ecdsa': [PYTHON, '-c', 'import ecdsa'],
};

/** Skips every test of the file where a package is missing, and says why. In CI they fail instead. */
export function needPackages(...packages: (keyof typeof PROBES)[]) {
  const missing = packages.filter((name) => spawnSync(PROBES[name][0], PROBES[name].slice(1)).status !== 0);
  beforeEach((context) => {
    if (missing.length > 0) cannotRun(context, `it needs ${missing.join(' and ')}`);
  });
}

export const bytes = (data) => new Uint8Array(Buffer.from(data));
export const text = (data) => Buffer.from(data).toString();
export const hex = (data) => Buffer.from(data).toString('hex');
export const unhex = (digits) => bytes(Buffer.from(digits, 'hex'));
export const random = (length) => bytes(randomBytes(length));

const folder = temporaryDirectory();
let files = 0;

/** A new path, with a file there if there is `data`. */
export function file(data?) {
  const path = join(folder, `file-${files++}`);
  if (data !== undefined) writeFileSync(path, data, { mode: 0o600 });
  return path;
}

/** Gives what the program printed, and throws if it failed. */
export const run = (program, args, input?) => bytes(execFileSync(program, args, { input, stdio: 'pipe' }));
export const openssl = (line, input?) => run('openssl', line.split(' '), input);

/** The one key that a file holds. */
export async function keyIn(data, options?) {
  const { keys } = await openKeyFile(bytes(data), options);
  if (keys.length !== 1) throw new Error(`The file has ${keys.length} keys`);
  return keys[0].key;
}

/** The code of the `Fault`, or "accepted". Any other error fails the test. */
export const outcome = (attempt) =>
  attempt.then(
    () => 'accepted',
    (error) => (error instanceof Fault ? error.code : Promise.reject(error)),
  );

export const refusal = (data, options?) => outcome(openKeyFile(bytes(data), options));

/** A copy with one bit changed. A negative place counts from the end. */
export const flipped = (data, at) => bytes(data).with(at, data.at(at) ^ 1);
