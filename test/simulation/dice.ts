import { createCipheriv, createHash } from 'node:crypto';

const POOL = 16_384;

/** Seeded randomness: the key stream of AES-CTR. */
export class Dice {
  private stream;
  private pool = new Uint8Array(0);

  constructor(seed) {
    this.stream = createCipheriv('aes-256-ctr', createHash('sha256').update(String(seed)).digest(), Buffer.alloc(16));
  }

  bytes = (length) => {
    if (this.pool.length < length) this.pool = new Uint8Array(this.stream.update(Buffer.alloc(Math.max(POOL, length))));
    const taken = this.pool.slice(0, length);
    this.pool = this.pool.subarray(length);
    return taken;
  };

  fraction() {
    return new DataView(this.bytes(4).buffer).getUint32(0) / 2 ** 32;
  }

  between(min, max) {
    return min + Math.floor(this.fraction() * (max - min + 1));
  }

  chance(probability) {
    return probability > 0 && this.fraction() < probability;
  }

  pick(items) {
    return items[this.between(0, items.length - 1)];
  }

  shuffled(items) {
    return items
      .map((item) => [this.fraction(), item])
      .sort((a, b) => a[0] - b[0])
      .map(([, item]) => item);
  }
}
