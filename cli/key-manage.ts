import { CURVE_FACTS, CURVES, DEFAULT_CURVE, isWeakCurve } from '../core/keychain/curve-names.ts';
import { KEY_FORMATS } from '../core/keychain/format-names.ts';
import { generateKey, keyFromSeed } from '../core/keychain/generate.ts';
import { keyView } from '../core/keychain/key-view.ts';
import { columns, oneOf, parseArguments, UsageError } from './command.ts';
import { readFirstLine } from './key-file.ts';
import {
  curveFlag,
  emitKeys,
  expectFiles,
  INPUT_FLAGS,
  OUTPUT_FLAGS,
  OUTPUT_SWITCHES,
  passphraseIn,
  random,
  readKeysAsFlagged,
} from './key-options.ts';

const SHORT_SEED = 22;

export async function generate(argv: string[]): Promise<void> {
  const args = parseArguments(argv, ['curve', 'seed-file', 'passphrase-file', ...OUTPUT_FLAGS], OUTPUT_SWITCHES);
  const { flags } = args;
  expectFiles(args);
  const curve = curveFlag(flags) ?? DEFAULT_CURVE;
  const format = oneOf(flags, 'to', KEY_FORMATS) ?? 'pkcs8';
  const seed = flags['seed-file'] === undefined ? undefined : await readFirstLine(flags['seed-file']);
  if (seed === '') throw new Error('the first line of the seed file is empty');
  if (!seed && (args.switches.has('public') || format === 'spki')) {
    throw new UsageError('the private key would be lost; generate it first, then convert it with --public');
  }
  if (seed && seed.length < SHORT_SEED) console.error('Warning: whoever guesses this short seed has the key.');
  if (isWeakCurve(curve)) console.error(`Warning: ${curve} is weak. Use a curve of 224 bits or more.`);
  const key = seed ? keyFromSeed(curve, seed) : generateKey(curve, random);
  await emitKeys([{ key, name: '' }], format, args, await passphraseIn(flags['passphrase-file']));
}

export async function convert(argv: string[]): Promise<void> {
  const args = parseArguments(argv, [...INPUT_FLAGS, ...OUTPUT_FLAGS, 'new-passphrase-file'], OUTPUT_SWITCHES);
  const { flags } = args;
  const [path = ''] = expectFiles(args, 'a key file');
  const format = oneOf(flags, 'to', KEY_FORMATS);
  if (!format) throw new UsageError(`--to needs one of ${KEY_FORMATS.join(', ')}`);
  const passphrase = await passphraseIn(flags['passphrase-file']);
  const { keys, encrypted } = await readKeysAsFlagged(path, flags, passphrase);
  // Whoever gives a passphrase for a key that needs none expects it on the result.
  const protection = (await passphraseIn(flags['new-passphrase-file'])) ?? (encrypted ? undefined : passphrase);
  await emitKeys(keys, format, args, protection);
}

export async function fingerprint(argv: string[]): Promise<void> {
  const args = parseArguments(argv, INPUT_FLAGS, ['json']);
  const [path = ''] = expectFiles(args, 'a key file');
  const { keys } = await readKeysAsFlagged(path, args.flags, await passphraseIn(args.flags['passphrase-file']));
  const facts = keys.map(keyView).map(({ fingerprint, kind, name, safetyNumber, hasSecret, weak }) => {
    return { fingerprint, kind, name, safetyNumber, private: hasSecret, weak };
  });
  if (args.switches.has('json')) return console.log(JSON.stringify(facts, null, 2));
  for (const key of facts) {
    const notes = [key.kind, key.private ? 'private' : 'public', key.weak && 'weak'].filter(Boolean).join(', ');
    console.log([key.fingerprint, key.name, `(${notes})`].filter(Boolean).join(' '));
  }
}

export async function curves(argv: string[]): Promise<void> {
  expectFiles(parseArguments(argv, [], []));
  const rows = CURVES.map((curve): [string, string] => {
    const { label, aliases } = CURVE_FACTS[curve];
    const others = [label, ...aliases].filter((name) => name !== curve).join(', ');
    return [curve, `${others}${isWeakCurve(curve) ? ' (weak)' : ''}${curve === DEFAULT_CURVE ? ' (default)' : ''}`];
  });
  console.log(columns(rows));
}
