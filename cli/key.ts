import { Fault } from '../core/errors.ts';
import { DEFAULT_CURVE } from '../core/keychain/curve-names.ts';
import { HASH_NAMES } from '../core/keychain/hashes.ts';
import { type Command, columns, UsageError } from './command.ts';
import { ecdh, recover } from './key-compute.ts';
import { keyFaultSentence } from './key-file.ts';
import { convert, curves, fingerprint, generate } from './key-manage.ts';

const SUBCOMMANDS = new Map(Object.entries({ generate, convert, fingerprint, ecdh, recover, curves }));

const HELP = `Usage:
${columns([
  ['coterie key generate [--curve NAME] [--seed-file FILE]', `Make a key (${DEFAULT_CURVE}, as PKCS#8 PEM)`],
  ['coterie key convert FILE --to FORMAT', 'Write its keys in another format'],
  ['coterie key fingerprint FILE [--json]', 'List its keys; the JSON has safety numbers'],
  ['coterie key ecdh PRIVATE_FILE PUBLIC_FILE', 'Write the secret that two keys share'],
  ['coterie key recover FILE --signature FILE --curve NAME', 'Write the keys that an ECDSA signature fits'],
  ['coterie key curves', 'List the curves and their other names'],
])}

Reading (the format is detected, and "-" is standard input):
${columns([
  ['--passphrase-file FILE', 'Its first line opens the key. If the key needs none, it encrypts the result'],
  ['--curve NAME', 'The curve of a raw key, which may be binary, hex or base64'],
  ['--raw KIND', 'The file is a raw private or public key, or a shared secret'],
  ['--index N', 'Take only key N, counted from 1'],
])}

Writing:
${columns([
  ['--to FORMAT', 'pkcs8, sec1, spki, openssh, jwk or raw; native for OpenPGP, minisign and the like'],
  ['--public', 'Only the public key'],
  ['--der', 'DER in place of PEM'],
  ['--hex', 'Hex in place of binary'],
  ['--point FORM', 'uncompressed (the default), compressed or hybrid'],
  ['--name TEXT', 'The OpenSSH comment, or the kid of a JWK'],
  ['--new-passphrase-file FILE', 'Encrypt a converted pkcs8 or openssh key'],
  ['--out FILE', 'A new file that only you can read, in place of standard output'],
])}

Recovering:
${columns([
  ['--hash NAME', `${HASH_NAMES.join(', ')} (sha256)`],
  ['--digest', 'The file is the hash of what was signed'],
  ['--format der|raw', "The signature's encoding (detected)"],
])}`;

async function run([name = '', ...args]: string[]): Promise<number> {
  const subcommand = SUBCOMMANDS.get(name);
  if (!subcommand) throw new UsageError(name ? `there is no subcommand "${name}"` : 'a subcommand is needed');
  try {
    await subcommand(args);
    return 0;
  } catch (error) {
    if (error instanceof Fault && error.message === error.code) error.message = keyFaultSentence(error) ?? error.code;
    throw error;
  }
}

export const keyCommand: Command = { summary: 'Make, convert and inspect keys', help: HELP, run };
