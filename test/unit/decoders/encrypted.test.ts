import { concatBytes } from '@noble/hashes/utils.js';
import { base64 } from '@scure/base';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encode } from '../../../core/codec.ts';
import { encrypt } from '../../../core/crypto/cipher.ts';
import { derive } from '../../../core/crypto/hash.ts';
import { seal, sealingPublicKey, unseal } from '../../../core/crypto/seal.ts';
import { sign, signingPublicKey, verify } from '../../../core/crypto/signature.ts';
import { commitmentOf, Keyring } from '../../../core/keys/keyring.ts';
import { STORED_KIND } from '../../../core/nostr/event.ts';
import { FrameCipher, MAX_FRAME_BYTES } from '../../../core/peers/frames.ts';
import { Shelf } from '../../../core/storage/shelf.ts';
import { MAX_CONTENT_LENGTH, MAX_PAYLOAD_BYTES, openEnvelope, writeEnvelope } from '../../../core/sync/envelope.ts';
import { Mailboxes } from '../../../core/sync/mailbox.ts';
import { MemoryStore } from '../../support/memory-store.ts';
import { hostileBytes, hostileCbor, hostileText } from '../support/mutations.ts';
import { footprint, forAll, orFault, verdict } from '../support/property.ts';
import { filled, GROUP, HAVE, idOf, notRandom } from '../support/samples.ts';

const PLAIN = filled(3);
const same = (a: Uint8Array, b: Uint8Array) => Buffer.compare(a, b) === 0;

describe('an envelope', () => {
  const mailbox = new Mailboxes(GROUP).lobby;
  const wrap = (payload) => writeEnvelope(mailbox, STORED_KIND, payload, filled(1), notRandom).build(1000);
  const event = wrap(PLAIN);

  test.each([0, 509, 510, MAX_PAYLOAD_BYTES])('carries %i bytes', (length) => {
    expect(same(openEnvelope(mailbox, wrap(filled(9, length))), filled(9, length))).toBe(true);
  });

  test('is refused when too large, in both directions', () => {
    expect(orFault(() => wrap(filled(9, MAX_PAYLOAD_BYTES + 1)))).toBe('too-large');
    expect(orFault(() => openEnvelope(mailbox, { ...event, content: 'A'.repeat(MAX_CONTENT_LENGTH + 4) }))).toBe(
      'too-large',
    );
  });

  test('with any other content is malformed', async () => {
    const contents = fc.oneof(
      hostileText([event.content]),
      hostileBytes([base64.decode(event.content)]).map(base64.encode),
    );
    await forAll(contents, (content) => {
      const opened = orFault(() => openEnvelope(mailbox, { ...event, content }));
      expect(opened).toEqual(content === event.content ? PLAIN : 'malformed');
    });
  });

  test.each([{ pubkey: idOf(9) }, { kind: 24817 }, { created_at: 1001 }])('does not open with %o', (change) => {
    expect(() => openEnvelope(mailbox, { ...event, ...change })).toThrow('malformed: does not decrypt');
  });

  test('from a holder of the key gives no more than it holds, whatever length it claims', async () => {
    const bound = encode([1, mailbox.tag, event.pubkey, event.kind, event.created_at]);
    await forAll(hostileBytes([Uint8Array.of(0, 3, 1, 2, 3, 0)]), (padded) => {
      const content = base64.encode(concatBytes(Uint8Array.of(1), encrypt(mailbox.key, padded, bound, notRandom)));
      const open = () => openEnvelope(mailbox, { ...event, content });
      const claimed = padded[0] * 256 + padded[1];
      if (claimed <= padded.length - 2) expect(open()).toEqual(padded.slice(2, 2 + claimed));
      else expect(open).toThrow('malformed: wrong length');
    });
  });
});

describe('a link’s frame', () => {
  const sender = () => new FrameCipher(idOf(1), idOf(2), idOf(3), notRandom);
  const receiver = () => new FrameCipher(idOf(1), idOf(3), idOf(2), notRandom);
  const STORED = { type: 'stored', frames: 4 };
  const FRAMES = [STORED, { type: 'entries', payload: PLAIN }, { type: 'have', have: HAVE, last: true }, { type: 'x' }];

  test('with any other bytes is malformed', async () => {
    const frame = sender().write(STORED);
    const check = (data) =>
      expect(orFault(() => receiver().open(data))).toEqual(same(data, frame) ? STORED : 'malformed');
    await forAll(hostileBytes([frame]), check, 150);
  });

  test('with anything inside is a frame of bounded size, or is malformed', async () => {
    const key = derive('link-key', filled(1), filled(2), filled(3));
    const types = await forAll(hostileCbor(FRAMES), (plain) =>
      orFault(() => {
        const frame = receiver().open(encrypt(key, plain, encode(0), notRandom));
        expect(footprint(frame)).toBeLessThanOrEqual(2 * plain.length);
        return frame.type;
      }),
    );
    expect(types).toEqual(['entries', 'have', 'malformed', 'other', 'stored']);
  });

  test('of a known type but the wrong shape is not taken for a later release’s', () => {
    expect(() => receiver().open(sender().write({ type: 'stored', frames: -1 }))).toThrow('malformed: frames');
  });

  test('cannot be repeated, skipped, reflected or oversized', () => {
    const [from, to] = [sender(), receiver()];
    const [first, second] = [from.write(STORED), from.write(STORED)];
    expect(to.open(first)).toEqual(STORED);
    expect(() => to.open(first)).toThrow('malformed: does not decrypt');
    expect(() => receiver().open(second)).toThrow('malformed: does not decrypt');
    expect(() => sender().open(first)).toThrow('malformed: does not decrypt');
    expect(verdict(() => receiver().open(filled(0, MAX_FRAME_BYTES + 1)))).toBe('too-large');
  });
});

describe('a seal', () => {
  const [secret, bound] = [filled(1), filled(2)];
  const publicKey = sealingPublicKey(secret);
  const sealed = seal(publicKey, PLAIN, bound, notRandom);

  test('opens only unaltered, with its secret and its bound bytes', async () => {
    const check = (data) => expect(unseal(secret, data, bound)).toEqual(same(data, sealed) ? PLAIN : undefined);
    await forAll(hostileBytes([sealed]), check, 25);
    expect(unseal(secret, sealed, bound)).toEqual(PLAIN);
    expect(unseal(filled(9), sealed, bound)).toBeUndefined();
    expect(unseal(secret, sealed, filled(9))).toBeUndefined();
    expect(unseal(secret, filled(0, sealed.length), bound)).toBeUndefined();
  });

  test.each([
    ['unreduced coefficients', filled(255, 1216)],
    ['a point of small order', concatBytes(publicKey.subarray(0, 1184), filled(0))],
    ['a byte missing', publicKey.subarray(1)],
  ])('is not made for a key with %s', (_, key) => {
    expect(seal(key, PLAIN, bound, notRandom)).toBeUndefined();
  });
});

test('any other signature or key fails to verify, and throws nothing', async () => {
  const [signature, key] = [sign('signal', PLAIN, filled(1)), signingPublicKey(filled(1))];
  const exactly = (length) => fc.uint8Array({ minLength: length, maxLength: length });
  const check = ([otherSignature, otherKey]) => {
    expect(verify('signal', PLAIN, otherSignature, key)).toBe(false);
    expect(verify('signal', PLAIN, signature, otherKey)).toBe(false);
  };
  await forAll(fc.tuple(exactly(64), exactly(32)), check, 20);
  expect(verify('signal', PLAIN, signature, key)).toBe(true);
  expect(verify('entry-signature', PLAIN, signature, key)).toBe(false);
  // Under lax rules, the neutral point signs every message.
  const neutral = concatBytes(Uint8Array.of(1), filled(0, 31));
  expect(verify('signal', PLAIN, concatBytes(neutral, filled(0)), neutral)).toBe(false);
});

test('whatever an epoch claims to open yields only the whole keys in it', async () => {
  const secret = filled(1);
  const commitment = commitmentOf(secret);
  const check = async (plain) => {
    const keyring = await Keyring.open(new Shelf(new MemoryStore(), ''));
    keyring.add(secret, true);
    const opens = encrypt(derive('epoch-opens', secret), plain, filled(3), notRandom);
    keyring.unwrap([
      { id: idOf(1), device: idOf(3), commitment, opens: plain, stands: true },
      { id: idOf(2), device: idOf(3), commitment, opens, stands: true },
    ]);
    const whole = Buffer.concat([secret, plain]).toString('hex').match(/.{64}/g);
    expect(keyring.all.map((key) => Buffer.from(key.secret).toString('hex'))).toEqual([...new Set(whole)]);
  };
  await forAll(hostileBytes([concatBytes(filled(2), filled(3))]), check, 50);
});
