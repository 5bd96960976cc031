import { bech32m } from '@scure/base';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeTrusted, encode } from '../../core/codec.ts';
import { seal, unseal } from '../../core/crypto/seal.ts';
import { sign } from '../../core/crypto/signature.ts';
import { identityFromPhrase, recoverIdentity } from '../../core/identity/identity.ts';
import { writeAddress } from '../../core/identity/record.ts';
import { merged, readChoice } from '../../core/inbox/choices.ts';
import { readContact, writeContactCode } from '../../core/inbox/contact-code.ts';
import { boundTo, readLetter, signedBytes, writeLetter } from '../../core/inbox/letter.ts';
import { readPublished, writePublished } from '../../core/inbox/records.ts';
import { spell } from '../../core/invite/spelling.ts';
import { hostileBytes, hostileCbor, hostileText, mutatedValues } from '../unit/support/mutations.ts';
import { forAll, orFault, shuffled, verdict } from '../unit/support/property.ts';
import { filled, GROUP, notRandom } from '../unit/support/samples.ts';

const [ann, bob, cyd] = [1, 2, 3].map((byte) => identityFromPhrase(filled(byte)));
const laterBob = recoverIdentity(filled(2), 1, null, notRandom);
const relays = ['wss://relay.test'];

describe('a letter', () => {
  const code = { group: GROUP, mark: '06'.repeat(16), secret: filled(4, 24), relays };
  const invitation = { kind: 'pair', name: 'Ann', title: '', expires: 5, code, instead: null, answerable: true };
  const letter = writeLetter(ann, bob.address, bob.record, invitation, notRandom);
  const inner = decodeTrusted(unseal(bob.sealingSecret, decodeTrusted(letter).sealed, boundTo(bob.address)));
  const sealFor = ({ record, address }, plain, more = {}) =>
    encode({ generation: 0, sealed: seal(record.sealingKey, plain, boundTo(address), notRandom), ...more });
  const withBody = (body) => ({
    ...inner,
    body,
    signature: sign('letter-signature', signedBytes(ann.address, bob.address, body), ann.signingSecret),
  });

  test('opens for its receiver, also after their recovery, and one to the new keys not with the old', () => {
    for (const receiver of [bob, laterBob]) {
      expect(readLetter(letter, receiver)).toEqual({ ...invitation, from: ann.address, generation: 0 });
    }
    const later = decodeTrusted(writeLetter(ann, bob.address, laterBob.record, invitation, notRandom));
    expect(() => readLetter(encode({ ...later, generation: 0 }), bob)).toThrow('not sealed to these keys');
    expect(() => readLetter(letter, cyd)).toThrow('not sealed to these keys');
  });

  test('cannot be passed on to a third person, or claimed by one', () => {
    expect(() => readLetter(sealFor(cyd, encode(inner)), cyd)).toThrow('not signed for this receiver');
    const claimed = encode({ ...inner, record: cyd.record });
    expect(() => readLetter(sealFor(bob, claimed), bob)).toThrow('not signed for this receiver');
  });

  test('cannot borrow an address', () => {
    const posing = { ...cyd, address: bob.address, record: { ...cyd.record, generation: 1 }, origin: laterBob.origin };
    const posed = writeLetter(posing, ann.address, ann.record, invitation, notRandom);
    expect(() => readLetter(posed, ann)).toThrow('the keys are not those of the address');
  });

  test('may have fields of a later release', () => {
    const signed = withBody(encode({ ...decodeTrusted(inner.body), note: 'hi' }));
    expect(readLetter(sealFor(bob, encode({ ...signed, more: 1 }), { work: 7 }), bob).from).toBe(ann.address);
  });

  test('that is damaged at any layer is malformed', async () => {
    const letters = fc.oneof(
      hostileCbor([decodeTrusted(letter)]),
      hostileCbor([inner]).map((plain) => sealFor(bob, plain)),
      hostileCbor([decodeTrusted(inner.body)]).map((body) => sealFor(bob, encode(withBody(body)))),
    );
    const senders = await forAll(letters, (payload) => orFault(() => readLetter(payload, bob).from), 45);
    expect(senders).toEqual([ann.address, 'malformed'].sort());
  });
});

test('a published record is the person’s own, or nothing', async () => {
  const samples = [bob, laterBob, cyd].map((identity) => decodeTrusted(writePublished(identity)));
  const outcomes = await forAll(
    hostileCbor(samples),
    (payload) => {
      const record = readPublished(payload, bob.address);
      if (record) expect(record).toEqual([bob, laterBob][record.generation].record);
      return record?.generation ?? 'none';
    },
    100,
  );
  expect(outcomes).toEqual([0, 1, 'none']);
});

describe('a contact code', () => {
  const contact = { address: bob.address, generation: 1, author: GROUP, name: 'Bób 👋', relays };
  const code = writeContactCode(contact);
  const address = writeAddress(bob.address);
  const mailed = (text) => `Here you are:\n> ${text.toUpperCase().replace(/.{30}/g, '$&\n> ')} see you`;

  test('survives capitals, line breaks and the words around it, as does an address', () => {
    expect(readContact(mailed(code))).toEqual(contact);
    expect(readContact(mailed(address))).toEqual({
      address: bob.address,
      generation: 0,
      author: null,
      name: '',
      relays: [],
    });
    const short = bech32m.encode('cot', bech32m.toWords(filled(1, 31)));
    expect(orFault(() => readContact(short))).toBe('contact-unreadable');
  });

  test('that is mistyped never names someone else', async () => {
    const outcomes = await forAll(hostileText([code, address]), (text) => orFault(() => readContact(text).address));
    expect(outcomes).toEqual([bob.address, 'contact-unreadable'].sort());
  });

  test('with a good checksum over anything else is refused', async () => {
    const payloads = hostileBytes([encode([1, filled(1), 0, filled(2), 'Bob', relays])]);
    const read = (data) => verdict(() => readContact(`coterie-contact:${spell('contact-checksum', data)}u`));
    expect(await forAll(payloads, read)).toEqual(['contact-unreadable', 'value']);
  });
});

describe('choices', () => {
  const answers = (from) =>
    Array.from({ length: 25 }, (_, n) => [(from + n).toString(16).padStart(32, '0'), (n * from) % 7]);
  const SAMPLES = {
    setting: [0, 1, 1].map((at, n) => ({ at, on: n === 1, relays })),
    [`blocked/${bob.address}`]: [2, 2, 1].map((at, n) => ({ at, on: n === 1, name: 'Bob' })),
    'answered/0': [1, 10, 30].map(answers),
  };

  test.each(Object.entries(SAMPLES))(
    'of kind %# merge alike in any order, and whatever is read merges',
    async (topic, values) => {
      const mergeAll = (order) => JSON.stringify(order.reduce(merged, undefined));
      expect(await forAll(shuffled([...values, ...values]), mergeAll, 30)).toHaveLength(1);
      const outcomes = await forAll(
        mutatedValues(values),
        (value) => {
          const choice = readChoice(topic, value);
          if (choice) expect(readChoice(topic, merged(values[0], choice))).toBeDefined();
          return Boolean(choice);
        },
        100,
      );
      expect(outcomes).toEqual([false, true]);
      expect(readChoice('__proto__', values[0])).toBeUndefined();
    },
  );
});
