import { generateKeyPairSync, randomBytes, sign, verify } from 'node:crypto';
import { verifyBytes } from '../../core/keychain/signatures.ts';
import type { Benchmark } from './benchmark.ts';
import { compare, inTurns } from './comparing.ts';

const SIGNATURES = 1000;
const ROUNDS = 9;

export const verifyP256: Benchmark = {
  name: 'verify-p256',
  unit: 'µs',
  target: 2,
  async run() {
    const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'prime256v1' });
    const point = new Uint8Array(publicKey.export({ type: 'spki', format: 'der' }).subarray(-65));
    const key = { type: 'ec', curve: 'prime256v1', point };
    const texts = Array.from({ length: SIGNATURES }, () => new Uint8Array(randomBytes(200)));
    const signed = texts.map((text) => [text, new Uint8Array(sign('sha256', text, privateKey))]);
    const sides = [
      (text, signature) => verifyBytes(key, text, signature),
      (text, signature) => verify('sha256', text, publicKey, signature),
    ];
    async function microsecondsEach(check) {
      const started = performance.now();
      for (const [text, signature] of signed)
        if (!(await check(text, signature))) throw new Error('A signature was refused');
      return ((performance.now() - started) * 1000) / SIGNATURES;
    }
    return compare(await inTurns(sides, ROUNDS, microsecondsEach));
  },
};
