import { Fault, unlessFault } from '../errors.ts';
import { type Block, findBlocks, readBlock } from './armor.ts';
import { DerReader, isCutOff, TAG } from './der.ts';
import { readCurve } from './der-curve.ts';
import { readDerKey } from './der-read.ts';
import { decryptPem, decryptPkcs8, isEncryptedPkcs8 } from './encrypted-der.ts';
import { findInJson } from './find-in-json.ts';
import { findAddresses, findInLines, readSshBlob } from './find-in-lines.ts';
import type { EcCurve, NamedKey } from './key.ts';
import { MAX_KEYS_IN_FILE } from './limits.ts';
import { looksLikeOpenPgp, openPgpKeys } from './openpgp-packets.ts';
import { readOpenSsh } from './openssh.ts';
import { guessRaw, spelledBytes } from './raw.ts';
import type { Stretcher } from './stretching.ts';
import { decodeLeniently, decodeText } from './text.ts';

/** Reads one key. Finding is cheap and reading is not, so a file's keys are counted first. */
export type Found = (stretcher: Stretcher) => NamedKey | Promise<NamedKey>;

function enterWhole(reader: DerReader): DerReader {
  if (isCutOff(reader.rest))
    throw new Fault(reader.nextTag === TAG.sequence || !reader.nextTag ? 'key-cut-off' : 'key-damaged');
  return reader.enter();
}

async function readDer(fields: DerReader, stretcher: Stretcher, curve?: EcCurve): Promise<NamedKey> {
  return readDerKey(isEncryptedPkcs8(fields) ? await decryptPkcs8(fields, stretcher) : fields, curve);
}

function findInBlock(block: Block, previous: Block | undefined): Found[] {
  const { label } = block;
  if (label.endsWith('PARAMETERS')) return [];
  if (label.startsWith('PGP')) return openPgpKeys(readBlock(block).data);
  const read: Found = async (stretcher) => {
    const { data, dekInfo, comment } = readBlock(block);
    if (label === 'OPENSSH PRIVATE KEY') return readOpenSsh(data, stretcher);
    if (label === 'SSH2 PUBLIC KEY') return { key: readSshBlob(data), name: comment };
    const parameters = previous?.label === 'EC PARAMETERS' ? previous : undefined;
    const curve = parameters && unlessFault(() => readCurve(new DerReader(readBlock(parameters).data)));
    return readDer(
      dekInfo ? await decryptPem(dekInfo, data, stretcher) : enterWhole(new DerReader(data)),
      stretcher,
      curve,
    );
  };
  return [read];
}

/** Every structure that holds a key starts with a short version number or with another sequence. */
function looksLikeDer(data: Uint8Array): boolean {
  // A text can start as DER does, but has no number or name in it.
  if (!data.subarray(0, 16).some((byte) => byte === TAG.integer || byte === TAG.oid)) return false;
  if (data[0] === TAG.oid) return data[2 + (data[1] ?? 0)] === TAG.sequence && (data[2] === 0x2a || data[2] === 0x2b);
  const inner = 2 + Math.max(0, (data[1] ?? 0) - 0x80);
  const startsWell =
    data[inner] === TAG.sequence || (data[inner] === TAG.integer && (data[inner + 1] === 1 || inner > 2));
  return data[0] === TAG.sequence && inner <= 5 && startsWell;
}

function findInDer(data: Uint8Array): Found[] {
  const file = new DerReader(data);
  // `openssl ecparam -genkey -outform DER` writes the curve before the key.
  const curve = file.nextTag === TAG.oid ? readCurve(file) : undefined;
  const found: Found[] = [];
  while (file.nextTag === TAG.sequence && found.length <= MAX_KEYS_IN_FILE) {
    const fields = enterWhole(file);
    found.push((stretcher) => readDer(fields, stretcher, curve));
  }
  return found;
}

function findInBytes(data: Uint8Array): Found[] | undefined {
  if (looksLikeDer(data)) return findInDer(data);
  return looksLikeOpenPgp(data) ? openPgpKeys(data) : undefined;
}

function findInText(text: string): Found[] {
  // As in a JSON string or an environment variable. With no marker before it, a backslash is part of a Windows name.
  const lines = /-\\{1,2}[nr]/.test(text) ? text.replace(/\\{1,2}[nr]/g, '\n') : text;
  const unescaped = lines.replaceAll('\\/', '/');
  const { blocks, outside } = findBlocks(unescaped);
  if (blocks.length > 2 * MAX_KEYS_IN_FILE) throw new Fault('key-too-many');
  const inBlocks = blocks.flatMap((block, at) => findInBlock(block, blocks[at - 1]));
  const found = [...inBlocks, ...findInJson(text), ...findInLines(outside)];
  if (text.startsWith('PuTTY-User-Key-File')) throw new Fault('key-type-unknown');
  return found.length > 0 ? found : findAddresses(outside);
}

/** Detects the format. Never gives an empty list: it throws a `Fault` instead. */
export function findKeys(file: Uint8Array): Found[] {
  const binary = findInBytes(file);
  if (binary) return binary;
  const found = findInText(decodeLeniently(file));
  if (found.length > 0) return found;
  const text = decodeText(file);
  const data = spelledBytes(text);
  if (!data && !/[\ufffd\p{Cc}]/u.test(text.replace(/\s/g, ''))) throw new Fault('key-none');
  return (data && findInBytes(data)) ?? [() => ({ key: guessRaw(data ?? file), name: '' })];
}
