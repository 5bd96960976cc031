import { concatBytes } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { bytesField, countField, decode, encode } from '../codec.ts';
import { sizeOf, union } from '../ranges.ts';
import { MAX_PAYLOAD_BYTES } from '../sync/envelope.ts';
import { type Mailbox, mailboxOf } from '../sync/mailbox.ts';
import type { FileRef } from './format.ts';

/** On a relay a small file has a mailbox of its own, with one piece of one part in each envelope. */

/** The most that a piece's other fields take. */
export const PIECE_OVERHEAD = 32;
/** A relay with a small limit would need more, and is not given the file. */
export const MAX_PIECES = 128;

const pieceSchema = v.object({ part: countField, offset: countField, data: bytesField(1, MAX_PAYLOAD_BYTES) });
export type Piece = v.InferOutput<typeof pieceSchema>;

/** Only those who have read the entry can find it. */
export const fileMailbox = ({ key, hash }: FileRef): Mailbox => mailboxOf('mailbox-file', concatBytes(key, hash));

export const writePiece = (piece: Piece): Uint8Array => encode(piece);
/** Throws a `Fault`. */
export const readPiece = (payload: Uint8Array): Piece => decode(pieceSchema, payload);

/** Gives nothing unless the pieces cover the part. They may overlap: a sender who learns a limit cuts anew. */
export function joinPieces(pieces: readonly Piece[], part: number, bytes: number): Uint8Array | undefined {
  const own = pieces.filter((piece) => piece.part === part && piece.offset + piece.data.length <= bytes);
  if (sizeOf(union(own.map(({ offset, data }) => [offset, offset + data.length - 1]))) < bytes) return undefined;
  const joined = new Uint8Array(bytes);
  for (const { offset, data } of own) joined.set(data, offset);
  return joined;
}
