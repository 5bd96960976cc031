import { equalBytes } from '@noble/curves/utils.js';
import { blake2b } from '@noble/hashes/blake2.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { fingerprintOf } from '../../keychain/fingerprint.ts';
import type { EdwardsKey } from '../../keychain/key.ts';
import { readBase64, textBefore } from '../armor.ts';
import { readTextFile } from '../encoding.ts';
import { findBlocks } from '../find.ts';
import { type Check, type Finding, type Format, Unreadable } from '../format.ts';
import { firstThatHolds, marginOf, type Reading, readingsOf, textReading } from '../readings.ts';
import { givenSigner, holds, keyNeeded } from '../signers.ts';
import { fromSeconds } from '../times.ts';

const SIGNATURE =
  /^untrusted\scomment:(.{0,1024}?)(?:[\r\n][\s>]{0,40}| )(R[WU][\w+/]{97}=)[\s>]{1,40}trusted\scomment:\s(.{0,8200}?)(?:[\r\n][\s>]{0,40}| )([\w+/]{86}==)\s*$/;

/** The tool parts its own comment with tabs, which sites turn into spaces. */
function commentReadings(comment: string): Reading[] {
  const tabbed = comment.trimEnd().replace(/[ \u00a0]{1,16}(?=file:|hashed$)/g, '\t');
  return [...readingsOf(comment), textReading(tabbed, ['spaces'])];
}

async function checkSignature(lines: string, data: readonly Reading[], check: Check): Promise<Finding> {
  const [, untrusted = '', first, trusted = '', second] = SIGNATURE.exec(lines) ?? [];
  if (!first || !second) throw new Unreadable(/[\w+/]{86}==\s*$/.test(lines) ? 'malformed' : 'cut-off');
  const [packet, commentSignature] = [readBase64(first), readBase64(second)];
  const [mode, keyId, signature] = [
    String.fromCharCode(...packet.subarray(0, 2)),
    packet.subarray(2, 10),
    packet.subarray(10),
  ];
  if (mode !== 'Ed' && mode !== 'ED') throw new Unreadable('unsupported');
  const detailsWith = (comment: string): Finding['details'] => [
    { name: 'trusted-comment', value: comment, signed: true },
    { name: 'untrusted-comment', value: untrusted.trim(), signed: false },
  ];

  let finding = keyNeeded(fingerprintOf({ type: 'minisign', keyId, point: new Uint8Array() }));
  // An id is only a label, which two keys may share.
  for (const [given, { key }] of check.keys.entries()) {
    if (key.type !== 'minisign' || !equalBytes(key.keyId, keyId)) continue;
    finding = { outcome: 'mismatch' };
    const plain: EdwardsKey = { type: 'edwards', curve: 'ed25519', point: key.point };
    const comment = await firstThatHolds(commentReadings(trusted), (bytes) =>
      holds(plain, concatBytes(signature, bytes), commentSignature),
    );
    const reading =
      comment &&
      (await firstThatHolds(data, (bytes) => holds(plain, mode === 'ED' ? blake2b(bytes) : bytes, signature)));
    if (!comment || !reading) continue;
    const [, timestamp] = /^timestamp:(\d{1,12})(?!\d)/.exec(trusted) ?? [];
    return {
      outcome: 'valid',
      signer: givenSigner(key, given),
      text: reading.text,
      signedAt: fromSeconds(timestamp === undefined ? undefined : Number(timestamp)),
      repairs: [...new Set([...reading.repairs, ...comment.repairs])],
      details: detailsWith(comment.text ?? ''),
    };
  }
  return { ...finding, details: detailsWith(trusted) };
}

export const minisign: Format = {
  async checkBlock(block, check) {
    const at = findBlocks(block).at(-1)?.signatureAt ?? 0;
    const message = textBefore(block, at);
    if (!message.trim()) throw new Unreadable('text-needed');
    return checkSignature(block.slice(at), readingsOf(message, marginOf(block)), check);
  },
  async checkDetached(signature, data, check) {
    const text = readTextFile(signature)?.trim() ?? '';
    return /^untrusted\scomment:/.test(text) ? checkSignature(text, data, check) : undefined;
  },
};
