import { pbkdf2Async } from '@noble/hashes/pbkdf2.js';
import { scryptAsync } from '@noble/hashes/scrypt.js';
import { sha512 } from '@noble/hashes/sha2.js';
import { type CHash, concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import bcrypt from 'bcrypt-pbkdf';
import { Fault } from '../errors.ts';
import type { Random } from '../ports.ts';
import { unshared } from './hashes.ts';
import { MAX_BCRYPT_ROUNDS, MAX_PBKDF2_ITERATIONS, MAX_SCRYPT_COST } from './limits.ts';

/** Lets the host do other work. Long tasks call it every few milliseconds. */
export type Pause = () => Promise<void>;

/** How a private key is to be encrypted. */
export interface Protection {
  passphrase: string;
  random: Random;
  /** PBKDF2's iterations or bcrypt's rounds, in place of the usual number. */
  cost?: number;
  pause?: Pause;
}

/** WebCrypto's name for a hash, or else the function itself. */
export type Pbkdf2Hash = string | CHash;

const BCRYPT_BYTES = 32;
/** An iteration in JavaScript counts as this many of WebCrypto's. */
const SCRIPT_ITERATION_COST = 10;

/** Turns the passphrase of one file into keys. A cost over the limit is refused before the passphrase is asked for. */
export class Stretcher {
  /** Whether anything needed the passphrase. */
  used = false;
  private allowance = 1;
  private readonly passphrase: string | undefined;
  private readonly pause: Pause | undefined;

  constructor(passphrase: string | undefined, pause?: Pause) {
    this.passphrase = passphrase;
    this.pause = pause;
  }

  /** Gives the passphrase, for work that takes this share of the limit. */
  spend(share: number): Uint8Array {
    if (share > this.allowance) throw new Fault('key-cost-too-high');
    if (this.passphrase === undefined) throw new Fault('key-passphrase-needed');
    this.allowance -= share;
    this.used = true;
    return utf8ToBytes(this.passphrase);
  }

  /** WebCrypto works on another thread. */
  async pbkdf2(hash: Pbkdf2Hash, salt: Uint8Array, iterations: number, length: number): Promise<Uint8Array> {
    if (iterations < 1) throw new Fault('key-damaged');
    const share = iterations / MAX_PBKDF2_ITERATIONS;
    if (typeof hash !== 'string') {
      return pbkdf2Async(hash, this.spend(share * SCRIPT_ITERATION_COST), salt, { c: iterations, dkLen: length });
    }
    const passphrase = this.spend(share);
    const key = await crypto.subtle.importKey('raw', unshared(passphrase), 'PBKDF2', false, ['deriveBits']);
    const algorithm = { name: 'PBKDF2', hash, salt: unshared(salt), iterations };
    return new Uint8Array(await crypto.subtle.deriveBits(algorithm, key, 8 * length));
  }

  async scrypt(salt: Uint8Array, cost: { N: number; r: number; p: number }, length: number): Promise<Uint8Array> {
    const { N, r, p } = cost;
    if (N < 2 || r < 1 || p < 1) throw new Fault('key-damaged');
    // With a tiny N, the hashing of r × p blocks is the cost.
    const passphrase = this.spend((Math.max(N, 1024) * r * p) / MAX_SCRYPT_COST);
    if (!Number.isInteger(Math.log2(N))) throw new Fault('key-damaged');
    return scryptAsync(passphrase, salt, { ...cost, dkLen: length });
  }

  /** OpenSSH's bcrypt_pbkdf. The library has this loop too, but cannot pause in it. */
  async bcrypt(salt: Uint8Array, rounds: number, length: number): Promise<Uint8Array> {
    if (rounds < 1) throw new Fault('key-damaged');
    const passphrase = sha512(this.spend(rounds / MAX_BCRYPT_ROUNDS));
    const blocks = Math.ceil(length / BCRYPT_BYTES);
    const key = new Uint8Array(blocks * BCRYPT_BYTES);
    for (let block = 0; block < blocks; block++) {
      let input = concatBytes(salt, Uint8Array.of(0, 0, 0, block + 1));
      for (let round = 0; round < rounds; round++) {
        const output = new Uint8Array(BCRYPT_BYTES);
        bcrypt.hash(passphrase, sha512(input), output);
        // The blocks are interleaved, so that no part of the key comes cheaper than the whole.
        for (const [at, byte] of output.entries()) key[at * blocks + block] = (key[at * blocks + block] ?? 0) ^ byte;
        input = output;
        await this.pause?.();
      }
    }
    return key.slice(0, length);
  }
}
