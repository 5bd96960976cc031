import { utf8ToBytes } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { bytesField, countField, decode, encode, textField } from '../codec.ts';
import { unlessFault } from '../errors.ts';
import { MAX_MESSAGE_BYTES } from '../limits.ts';
import { type Entry, MAX_BODY_BYTES } from '../log/entry.ts';
import type { Random } from '../ports.ts';

/** The last moment that a JavaScript date can show. */
const MAX_DATE = 8.64e15;

export const fitsMessage = (text: string): boolean => utf8ToBytes(text).length <= MAX_MESSAGE_BYTES;

/** The bodies of content entries. Unknown fields are passed over, so later releases can add some. */
const contentSchema = v.variant('kind', [
  v.object({
    kind: v.literal('message'),
    text: v.pipe(v.string(), v.check(fitsMessage)),
    at: v.pipe(countField, v.maxValue(MAX_DATE)),
  }),
  v.object({
    kind: v.literal('node'),
    node: textField(64),
    /** A node is restored by starting a new document that names the one it replaces. */
    doc: textField(32),
    replaces: v.nullable(textField(32)),
    update: bytesField(0, MAX_BODY_BYTES),
  }),
]);

export type Content = v.InferOutput<typeof contentSchema>;
export type ContentOf<Kind extends Content['kind']> = Extract<Content, { kind: Kind }>;

/** The sorted lists in which content is found again. */
export type Stream = 'chat' | 'profile';
export const PROFILE_NODE = 'profile';

export function streamOf(content: Content): Stream | undefined {
  if (content.kind === 'message') return 'chat';
  return content.node === PROFILE_NODE ? 'profile' : undefined;
}

/** The salt keeps a body from being guessed by its hash, once it is erased. */
export const writeContent = (content: Content, random: Random): Uint8Array => encode({ ...content, salt: random(16) });

/** Gives nothing for a body that this release cannot read. Its entry is kept and passed on all the same. */
export function readContent({ body, roster }: Entry): Content | undefined {
  return body && !roster ? unlessFault(() => decode(contentSchema, body)) : undefined;
}
