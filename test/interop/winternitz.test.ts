import { execFileSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  CHAINS,
  WINTERNITZ_BYTES,
  winternitzPublicKey,
  winternitzSign,
  winternitzSigner,
} from '../../core/crypto/winternitz.ts';
import { need } from '../support/needs.ts';
import { temporaryDirectory } from '../support/relay-process.ts';

/** Botan has W-OTS+ only inside XMSS, whose first leaf is at our address. So the test climbs the rest of the tree. */

const HEIGHT = 10;
const [H, H_MSG, PRF] = [1, 2, 3];
const [L_TREE, MAIN_TREE] = [1, 2];

const padded = (number) => Buffer.from(number.toString(16).padStart(64, '0'), 'hex');
const keyed = (kind, ...parts) =>
  createHash('sha256')
    .update(Buffer.concat([padded(kind), ...parts]))
    .digest();
const cutUp = (bytes) =>
  Array.from({ length: bytes.length / 32 }, (_, n) => Buffer.from(bytes.subarray(n * 32, n * 32 + 32)));

/** RFC 8391, algorithm 7. */
function parent(left, right, seed, type, height, index) {
  const [key, ...masks] = [0, 1, 2].map((part) => {
    const address = Buffer.alloc(32);
    for (const [word, value] of [
      [3, type],
      [5, height],
      [6, index],
      [7, part],
    ])
      address.writeUInt32BE(value, word * 4);
    return keyed(PRF, seed, address);
  });
  return keyed(H, key, ...[left, right].map((node, side) => node.map((byte, at) => byte ^ masks[side][at])));
}

function rootOf(publicKey, path, seed) {
  let nodes = cutUp(publicKey);
  for (let height = 0; nodes.length > 1; height++) {
    nodes = nodes.flatMap((node, at) =>
      at % 2 ? [] : [nodes[at + 1] ? parent(node, nodes[at + 1], seed, L_TREE, height, at / 2) : node],
    );
  }
  return path.reduce((node, sibling, height) => parent(node, sibling, seed, MAIN_TREE, height, 0), nodes[0]);
}

test("Botan's signature leads to Botan's public key through our W-OTS+, and for no other message", (context) => {
  need(context, 'botan');
  const folder = temporaryDirectory();
  const botan = (...args) => execFileSync('botan', args, { cwd: folder, encoding: 'utf8' });
  writeFileSync(join(folder, 'key'), botan('keygen', '--algo=XMSS', `--params=XMSS-SHA2_${HEIGHT}_256`));
  const publicKey = Buffer.from(botan('pkcs8', '--pub-out', 'key').replace(/-----.*-----/g, ''), 'base64');
  const [root, seed] = cutUp(publicKey.subarray(-64));
  writeFileSync(join(folder, 'message'), 'the next record');
  const signature = Buffer.from(botan('sign', 'key', 'message'), 'base64');
  expect(signature.readUInt32BE(0)).toBe(0);

  const oneTime = signature.subarray(36, 36 + WINTERNITZ_BYTES);
  const path = cutUp(signature.subarray(36 + WINTERNITZ_BYTES));
  const rootFor = (text) => {
    const digest = keyed(H_MSG, signature.subarray(4, 36), root, padded(0), Buffer.from(text));
    return rootOf(winternitzSigner(digest, oneTime, seed), path, seed);
  };
  expect(rootFor('the next record')).toEqual(root);
  expect(rootFor('another record')).not.toEqual(root);
});

test('our signature holds under our key, and cannot be walked onward to a higher message', () => {
  const [seed, ...starts] = cutUp(randomBytes(32 * (CHAINS + 1))).map((bytes) => new Uint8Array(bytes));
  const publicKey = winternitzPublicKey(starts, seed);
  const [low, high] = [0x11, 0x22].map((byte) => new Uint8Array(32).fill(byte));
  const signature = winternitzSign(low, starts, seed);
  expect(winternitzSigner(low, signature, seed)).toEqual(publicKey);

  // Anyone can compute the higher message's 64 chains from the lower's. The checksum's three would have to go back.
  signature.set(winternitzSign(high, starts, seed).subarray(0, 64 * 32));
  const forged = winternitzSigner(high, signature, seed);
  expect(forged.subarray(0, 64 * 32)).toEqual(publicKey.subarray(0, 64 * 32));
  expect(forged).not.toEqual(publicKey);
});
