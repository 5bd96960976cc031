import { randomBytes } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { type Curve, curveNamed } from '../core/keychain/curve-names.ts';
import { type KeyFormat, POINT_FORMS, RAW_KINDS, takesDer } from '../core/keychain/format-names.ts';
import type { NamedKey } from '../core/keychain/key.ts';
import type { KeyFile } from '../core/keychain/read-keys.ts';
import { writeKey } from '../core/keychain/write-key.ts';
import { type Arguments, type Flags, oneOf, UsageError, wholeNumber } from './command.ts';
import { openKeyPath, readFirstLine } from './key-file.ts';

/** The flags that the subcommands of `coterie key` share. */

export const INPUT_FLAGS = ['passphrase-file', 'curve', 'raw', 'index'];
export const OUTPUT_FLAGS = ['to', 'point', 'name', 'out'];
export const OUTPUT_SWITCHES = ['public', 'der', 'hex'];

export const random = (length: number): Uint8Array => new Uint8Array(randomBytes(length));

export function curveFlag({ curve }: Flags): Curve | undefined {
  const known = curve === undefined ? undefined : curveNamed(curve);
  if (curve !== undefined && !known)
    throw new UsageError(`"${curve}" is an unknown curve; "coterie key curves" lists them`);
  return known;
}

export function expectFiles({ files }: Arguments, ...names: string[]): string[] {
  if (files.length < names.length) throw new UsageError(`${names[files.length]} is needed`);
  if (files.length > names.length) throw new UsageError(`"${files[names.length]}" is one argument too many`);
  return files;
}

export const passphraseIn = (path: string | undefined): Promise<string | undefined> =>
  path === undefined ? Promise.resolve(undefined) : readFirstLine(path);

export async function readKeysAsFlagged(path: string, flags: Flags, passphrase: string | undefined): Promise<KeyFile> {
  const [curve, kind] = [curveFlag(flags), oneOf(flags, 'raw', RAW_KINDS)];
  const file = await openKeyPath(path, passphrase, curve || kind ? { curve, kind } : undefined);
  const index = flags.index === undefined ? undefined : wholeNumber('index', flags.index, 1, file.keys.length);
  const keys = index ? file.keys.slice(index - 1, index) : file.keys;
  if (curve && !kind && keys.some(({ key }) => !('curve' in key) || key.curve !== curve)) {
    throw new Error(`${path} holds a key that is not on ${curve}; leave out --curve`);
  }
  return { ...file, keys };
}

/** To standard output, or with `--out` to a new file that only its owner can read. */
export async function emit(data: Uint8Array, { flags, switches }: Arguments): Promise<void> {
  const output = switches.has('hex') ? `${Buffer.from(data).toString('hex')}\n` : data;
  if (flags.out === undefined) return void process.stdout.write(output);
  await writeFile(flags.out, output, { flag: 'wx', mode: 0o600 }).catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'EEXIST' ? new Error(`${flags.out} exists already, and was left as it is`) : error;
  });
}

/** Several keys follow one another, or make a JWK set. Nothing is written unless all can be. */
export async function emitKeys(
  keys: NamedKey[],
  format: KeyFormat,
  args: Arguments,
  passphrase?: string,
): Promise<void> {
  const { flags, switches } = args;
  const der = switches.has('der');
  if (der && !takesDer(format)) throw new UsageError('--der goes with pkcs8, sec1 and spki');
  if (switches.has('hex') && !der && format !== 'raw') throw new UsageError('--hex goes with --der and --to raw');
  if (keys.length > 1 && (der || format === 'raw')) {
    throw new UsageError(`there are ${keys.length} keys, and this format holds one; choose it with --index N`);
  }
  if (passphrase === '') throw new Error('the first line of the passphrase file is empty');
  const options = {
    public: switches.has('public'),
    der,
    point: oneOf(flags, 'point', POINT_FORMS),
    protection: passphrase === undefined ? undefined : { passphrase, random },
  };
  const written = await Promise.all(
    keys.map(({ key, name }) => writeKey(key, format, { ...options, name: flags.name ?? name })),
  );
  if (format !== 'jwk' || keys.length === 1) return emit(Buffer.concat(written), args);
  const set = { keys: written.map((jwk) => JSON.parse(Buffer.from(jwk).toString())) };
  return emit(Buffer.from(`${JSON.stringify(set, null, 2)}\n`), args);
}
