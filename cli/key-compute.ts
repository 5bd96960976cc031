import { isEdwards } from '../core/keychain/curve-names.ts';
import { agree, recoverKeys } from '../core/keychain/ecdsa.ts';
import { KEY_FORMATS } from '../core/keychain/format-names.ts';
import { HASH_NAMES } from '../core/keychain/hashes.ts';
import type { Key, NamedKey } from '../core/keychain/key.ts';
import { spelledBytes } from '../core/keychain/raw.ts';
import { decodeText } from '../core/keychain/text.ts';
import { oneOf, parseArguments, UsageError, wholeNumber } from './command.ts';
import { readInput, readKeyFile } from './key-file.ts';
import { curveFlag, emit, emitKeys, expectFiles, OUTPUT_FLAGS, OUTPUT_SWITCHES } from './key-options.ts';

const MAX_SIGNED_BYTES = 1_000_000_000;

function onlyKey(path: string, [first, ...others]: NamedKey[]): Key {
  if (!first || others.length > 0)
    throw new Error(`${path} holds several keys; take one with "coterie key convert --index N"`);
  return first.key;
}

export async function ecdh(argv: string[]): Promise<void> {
  const args = parseArguments(argv, ['passphrase-file', 'out'], ['hex']);
  const [own = '', other = ''] = expectFiles(args, 'your private key', 'the other public key');
  const ownKey = onlyKey(own, await readKeyFile(own, args.flags['passphrase-file']));
  await emit(agree(ownKey, onlyKey(other, await readKeyFile(other))), args);
}

export async function recover(argv: string[]): Promise<void> {
  const names = ['signature', 'curve', 'hash', 'format', 'index', ...OUTPUT_FLAGS];
  const args = parseArguments(argv, names, ['digest', ...OUTPUT_SWITCHES]);
  const { flags } = args;
  const [path = ''] = expectFiles(args, 'the signed file');
  const curve = curveFlag(flags);
  if (!curve || isEdwards(curve)) throw new UsageError('--curve needs the name of an ECDSA curve');
  if (!flags.signature) throw new UsageError('--signature needs a file');
  const format = oneOf(flags, 'to', KEY_FORMATS) ?? 'spki';
  const [hash, stated] = [oneOf(flags, 'hash', HASH_NAMES), oneOf(flags, 'format', ['der', 'raw'])];

  const [data, file] = [await readInput(path, MAX_SIGNED_BYTES), await readInput(flags.signature)];
  if (data.length > MAX_SIGNED_BYTES) throw new Error(`${path} is over 1 GB; give its hash with --digest`);
  const signature = spelledBytes(decodeText(file)) ?? file;
  for (const encoding of stated ? [stated] : (['der', 'raw'] as const)) {
    const keys = await recoverKeys(curve, data, signature, { hash, encoding, prehashed: args.switches.has('digest') });
    if (keys.length === 0) continue;
    const index = flags.index === undefined ? undefined : wholeNumber('index', flags.index, 1, keys.length);
    const chosen = index ? keys.slice(index - 1, index) : keys;
    return emitKeys(
      chosen.map((key) => ({ key, name: '' })),
      format,
      args,
    );
  }
  throw new Error(`${flags.signature} is not an ECDSA signature on ${curve}`);
}
