import { base64 } from '@scure/base';
import { decoded, Unreadable } from './format.ts';
import { leadOf, markersIn } from './markers.ts';
import { marginOf } from './readings.ts';

export interface Armor {
  /** From the line after the first marker, if there is one, to the line of the signature's marker. */
  message: string;
  /** A marker stands above the message. */
  opened: boolean;
  /** That marker shares its line with the text, so a site has run the lines together. */
  joined: boolean;
  margin: string;
  /** The lines between the last two markers, trimmed and unquoted, without the empty ones. */
  signature: string[];
}

/** The text before `at`, without the quoting or indentation of the line that starts there. */
export function textBefore(block: string, at: number): string {
  const lead = leadOf(block, at);
  return block.slice(0, /^[\s>]*$/.test(lead) ? at - lead.length : at);
}

export const linesOf = (text: string): string[] =>
  text
    .split(/[\r\n]+/)
    .map((line) => line.replace(/^[\s>]+/, '').trimEnd())
    .filter(Boolean);

export const withoutLastNewline = (text: string): string => text.replace(/(?:\r\n?|\n)$/, '');

export const readBase64 = (text: string): Uint8Array => decoded(() => base64.decode(text.replace(/\s/g, '')));

/** Whatever lies between the first marker and the last signature is message, so nothing can hide in a block. */
export function readArmor(block: string): Armor {
  const markers = [...markersIn(block)];
  const [first, begin, end] = [markers[0], markers.at(-2), markers.at(-1)];
  if (!first || !begin?.begins || !begin.label.endsWith('SIGNATURE') || !end || end.begins) {
    throw new Unreadable('cut-off');
  }
  if (block.slice(end.end).trim()) throw new Unreadable('cut-off');
  const opened = first.begins && /MESSAGE$|TEXT$/.test(first.label) && /^[\s>]*$/.test(block.slice(0, first.start));
  const rest = textBefore(block, begin.start).slice(opened ? first.end : 0);
  const [lineRest = '', lineEnd] = opened ? (/^[ \t\u00a0]*(\r\n?|\n)?/.exec(rest) ?? []) : [];
  return {
    message: rest.slice(lineRest.length),
    opened,
    joined: opened && !lineEnd,
    margin: marginOf(block.slice(0, end.start)),
    signature: linesOf(block.slice(begin.end, end.start)),
  };
}
