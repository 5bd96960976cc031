import { bytesToNumberBE, numberToVarBytesBE } from '@noble/curves/utils.js';

/** Big-endian and unsigned, as in every key format. */

export const toNumber = (bytes: Uint8Array): bigint => (bytes.length > 0 ? bytesToNumberBE(bytes) : 0n);
export const fromNumber = (value: bigint): Uint8Array => numberToVarBytesBE(value);

export function withoutLeadingZeros(bytes: Uint8Array): Uint8Array {
  const start = bytes.findIndex((byte) => byte !== 0);
  return Uint8Array.from(bytes.subarray(start < 0 ? bytes.length : start));
}

/** Gives nothing for a number that does not fit. */
export function padded(bytes: Uint8Array, length: number): Uint8Array | undefined {
  const digits = withoutLeadingZeros(bytes);
  if (digits.length > length) return undefined;
  const result = new Uint8Array(length);
  result.set(digits, length - digits.length);
  return result;
}

export function bitLength(bytes: Uint8Array): number {
  const digits = withoutLeadingZeros(bytes);
  return digits.length * 8 - (Math.clz32(digits[0] ?? 0x80) - 24);
}
