import { Fault, unlessFault } from '../errors.ts';
import type { Found } from './find-keys.ts';
import type { Key } from './key.ts';
import { MAX_KEYS_IN_FILE } from './limits.ts';
import { readBitcoinAddress, readMinisign, readNpub } from './one-line-keys.ts';
import { readSshKeyFields, readSshPublicKey, SshReader } from './ssh-wire.ts';
import { fromBase64 } from './text.ts';

const SSH_KEY = /(?<![\w-])((?:sk-)?(?:ssh|ecdsa)-[\w@.-]{1,60})\s{1,20}(AAAA[A-Za-z0-9+/]{0,20000}={0,2})/g;
const SSH_FLAG = /^(?:no-[\w-]+|restrict|pty|verify-required|[\w-]+-forwarding)(?:,|$)|=/i;
const CERTIFICATE = '-cert-v01@openssh.com';
const MINISIGN_KEY = /(?<![\w+/])RW[Q-T][A-Za-z0-9+/]{53}(?![\w+/=])/g;
const NPUB = /\bnpub1[a-z0-9]{6,90}\b/gi;
const BITCOIN_ADDRESS = /\b(?:(?:bc|tb|bcrt)1[a-z0-9]{30,70}|[123mn][a-km-zA-HJ-NP-Z1-9]{25,34})\b/gi;
const FOREIGN_SECRET = /\bnsec1[a-z0-9]{58}\b|(?<![\w+/])RW[A-Za-z0-9+/]{209}=/;
const LONGEST_CONTEXT = 2000;

/** Stops at the limit, before a huge file has cost anything. */
function matches(text: string, pattern: RegExp): RegExpExecArray[] {
  const found: RegExpExecArray[] = [];
  for (const match of text.matchAll(pattern)) if (found.push(match) > MAX_KEYS_IN_FILE) break;
  return found;
}

/** Of an OpenSSH certificate, only the key is taken. */
export function readSshBlob(blob: Uint8Array): Key {
  const reader = new SshReader(blob);
  const type = reader.text();
  if (!type.endsWith(CERTIFICATE)) return readSshPublicKey(blob);
  reader.string();
  return readSshKeyFields(type.replace(CERTIFICATE, type.startsWith('sk-') ? '@openssh.com' : ''), reader);
}

/** The lines of a `.pub` file, of `authorized_keys` and of `allowed_signers`. */
function findSshKeys(text: string): Found[] {
  return matches(text, SSH_KEY).flatMap(({ 0: whole, 2: blob = '', index }): Found[] => {
    const before = (
      text
        .slice(Math.max(0, index - LONGEST_CONTEXT), index)
        .split(/[\r\n]/)
        .at(-1) ?? ''
    ).replace(/^[\s>]+/, '');
    const [after = ''] = text.slice(index + whole.length, index + whole.length + LONGEST_CONTEXT).split(/[\r\n]/);
    if (before.startsWith('#')) return [];
    const principals = /^(?:"([^"]*)"|\S+)(?=\s+(?:$|[\w-]+[=,]))/.exec(before);
    const isNamed = principals && !SSH_FLAG.test(principals[0]) && !principals[0].endsWith(':');
    const read: Found = () => {
      // Such a line does not say that the key is the signer's.
      if (/(?:^|[\s,@])cert-authority\b|^@revoked\b/i.test(before)) throw new Fault('key-type-unknown');
      return { key: readSshBlob(fromBase64(blob)), name: isNamed ? (principals[1] ?? principals[0]) : after };
    };
    return [read];
  });
}

export function findInLines(text: string): Found[] {
  if (FOREIGN_SECRET.test(text)) throw new Fault('key-foreign-secret');
  const minisign = matches(text, MINISIGN_KEY).map(([line]) => () => ({ key: readMinisign(line), name: '' }));
  return [...findSshKeys(text), ...minisign];
}

/** Looked for last, since the text around another key may mention one. */
export function findAddresses(text: string): Found[] {
  const npubs = matches(text, NPUB).map(([npub]) => () => ({ key: readNpub(npub), name: '' }));
  // Any long word looks like an address, so only the checksum tells, unless the word stands alone.
  const addresses = matches(text, BITCOIN_ADDRESS)
    .filter(([word]) => word === text.trim() || unlessFault(() => readBitcoinAddress(word)))
    .map(([word]) => () => ({ key: readBitcoinAddress(word), name: '' }));
  return [...npubs, ...addresses];
}
