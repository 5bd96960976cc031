import { base64 } from '@scure/base';
import { Fault } from '../errors.ts';
import { MAX_KEY_TEXT_LENGTH } from './limits.ts';
import { fromBase64 } from './text.ts';

export interface Block {
  label: string;
  /** As it stands between the markers. */
  body: string;
}

/** Word processors turn runs of hyphens into dashes. Other blocks, such as signatures, count as text around the keys. */
const MARKER =
  /[-\u2010-\u2015] ?(BEGIN|END)\s{1,4}((?:[A-Z0-9]{1,12}\s{1,4}){0,3}(?:KEY(?:\sBLOCK)?|CERTIFICATE(?:\sREQUEST)?|PARAMETERS)) ?[-\u2010-\u2015]{1,5}/g;

/** Gives the PEM and OpenPGP blocks that hold keys, and the text outside them. */
export function findBlocks(text: string): { blocks: Block[]; outside: string } {
  const blocks: Block[] = [];
  let [outside, position] = ['', 0];
  let open: string | undefined;
  for (const { 0: marker, 1: edge, 2: words = '', index } of text.matchAll(MARKER)) {
    const label = words.replace(/\s+/g, ' ');
    const between = text.slice(position, index);
    position = index + marker.length;
    if ((edge === 'BEGIN') === (open !== undefined)) throw new Fault('key-cut-off');
    if (open) blocks.push({ label: open, body: between });
    else outside += `${between}\n`;
    open = open ? undefined : label;
  }
  if (open) throw new Fault('key-cut-off');
  return { blocks, outside: outside + text.slice(position) };
}

export interface Contents {
  data: Uint8Array;
  /** The cipher and IV of OpenSSL's older encryption. */
  dekInfo: string | undefined;
  comment: string;
}

/** Takes the body however it is indented, quoted or wrapped. */
export function readBlock({ label, body }: Block): Contents {
  if (body.length > MAX_KEY_TEXT_LENGTH && !label.startsWith('PGP')) throw new Fault('key-damaged');
  // The base64 may follow on the same line, so the IV is told by its length.
  const dek = /DEK-Info: ?((?:DES[\w-]{1,20}, ?[0-9a-f]{16})|(?:[\w-]{1,30}, ?[0-9a-f]{32}))/i.exec(body);
  const rest = dek ? body.slice(dek.index + dek[0].length) : body;
  const lines = rest.replace(/\\(?:\r\n|\r|\n)/g, '').split(/[\r\n]+/);
  const digits = lines
    .filter((line) => !line.includes(':'))
    .join('')
    .replace(/[\s>\u200b-\u200d\u2060\u00ad-]|\p{Pd}/gu, '');
  return {
    // OpenPGP's checksum is dropped unread, as RFC 9580, section 6.1, asks.
    data: fromBase64(digits.replace(/=[\w+/]{4}$/, '')),
    dekInfo: dek?.[1]?.replace(' ', ''),
    comment: /Comment: "?([^"\r\n]*)/.exec(body)?.[1] ?? '',
  };
}

const wrapped = (data: Uint8Array, width: number): string[] =>
  base64.encode(data).match(new RegExp(`.{1,${width}}`, 'g')) ?? [];

const block = (label: string, lines: string[]): string =>
  [`-----BEGIN ${label}-----`, ...lines, `-----END ${label}-----`, ''].join('\n');

export const writePem = (label: string, data: Uint8Array, width = 64): string => block(label, wrapped(data, width));

function crc24(data: Uint8Array): Uint8Array {
  let crc = 0xb704ce;
  for (const byte of data) {
    crc ^= byte << 16;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x800000 ? 0x1864cfb : 0);
  }
  return Uint8Array.of(crc >> 16, crc >> 8, crc);
}

/** With the checksum, without which GnuPG 2.2 misreads some blocks. */
export const writeOpenPgpArmor = (packets: Uint8Array): string =>
  block('PGP PUBLIC KEY BLOCK', ['', ...wrapped(packets, 64), `=${base64.encode(crc24(packets))}`]);
