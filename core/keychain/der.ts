import { DER } from '@noble/curves/abstract/der.js';
import { bytesToHex, concatBytes, equalBytes, hexToBytes } from '@noble/curves/utils.js';
import { Fault } from '../errors.ts';
import { orFault } from './make-key.ts';
import { toNumber } from './numbers.ts';

export const TAG = { integer: 0x02, bits: 0x03, octets: 0x04, null: 0x05, oid: 0x06, sequence: 0x30, set: 0x31 };
export const explicitTag = (number: number): number => 0xa0 + number;

/** Walks the values at one level. Noble's strict decoder does the splitting; anything amiss is `key-damaged`. */
export class DerReader {
  rest: Uint8Array;

  constructor(data: Uint8Array) {
    this.rest = data;
  }

  get nextTag(): number | undefined {
    return this.rest[0];
  }

  take(tag: number = this.nextTag ?? 0): Uint8Array {
    const { v: value, l: rest } = orFault('key-damaged', () => DER._tlv.decode(tag, this.rest));
    this.rest = rest;
    return value;
  }

  optional(tag: number): Uint8Array | undefined {
    return this.nextTag === tag ? this.take(tag) : undefined;
  }

  enter(tag: number = TAG.sequence): DerReader {
    return new DerReader(this.take(tag));
  }

  /** A count, which loses precision only far beyond every limit. */
  count(): number {
    const digits = this.take(TAG.integer);
    return digits.length > 8 ? Number.POSITIVE_INFINITY : Number(toNumber(digits));
  }

  bits(tag: number = TAG.bits): Uint8Array {
    const value = this.take(tag);
    if (value[0] !== 0) throw new Fault('key-damaged');
    return value.subarray(1);
  }

  /** Reads an object identifier, and gives the first of `known` that it equals. */
  oid<Dotted extends string>(known: readonly Dotted[]): Dotted | undefined {
    const value = this.take(TAG.oid);
    return known.find((dotted) => equalBytes(oidContent(dotted), value));
  }

  /** The tags of the next values, at most `count`, without moving on. */
  peekTags(count: number): number[] {
    const copy = new DerReader(this.rest);
    const tags: number[] = [];
    for (; copy.nextTag !== undefined && tags.length < count; copy.take()) tags.push(copy.nextTag);
    return tags;
  }
}

/** Whether the first value claims more bytes than there are. */
export function isCutOff(data: Uint8Array): boolean {
  const first = data[1] ?? 0;
  const lengthBytes = first > 0x80 ? first - 0x80 : 0;
  const length = lengthBytes ? Number(toNumber(data.subarray(2, 2 + lengthBytes))) : first;
  return 2 + lengthBytes + length > data.length;
}

function oidContent(dotted: string): Uint8Array {
  const [first = 0, second = 0, ...arcs] = dotted.split('.').map(Number);
  const base128 = (arc: number, more: number): number[] =>
    arc < 128 ? [arc | more] : [...base128(arc >>> 7, 0x80), (arc & 0x7f) | more];
  return Uint8Array.from([40 * first + second, ...arcs].flatMap((arc) => base128(arc, 0)));
}

const value = (tag: number, ...parts: Uint8Array[]): Uint8Array =>
  hexToBytes(DER._tlv.encode(tag, bytesToHex(concatBytes(...parts))));

export const der = {
  sequence: (...parts: Uint8Array[]): Uint8Array => value(TAG.sequence, ...parts),
  explicit: (number: number, inner: Uint8Array): Uint8Array => value(explicitTag(number), inner),
  octets: (data: Uint8Array): Uint8Array => value(TAG.octets, data),
  bits: (data: Uint8Array): Uint8Array => value(TAG.bits, Uint8Array.of(0), data),
  oid: (dotted: string): Uint8Array => value(TAG.oid, oidContent(dotted)),
  null: (): Uint8Array => value(TAG.null),
  integer: (number: number | Uint8Array): Uint8Array =>
    value(TAG.integer, hexToBytes(DER._int.encode(typeof number === 'number' ? BigInt(number) : toNumber(number)))),
};
