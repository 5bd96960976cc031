import { groupBy } from '../collections.ts';
import { unlessFault } from '../errors.ts';
import type { Connection } from '../nostr/connection.ts';
import { RelayError } from '../nostr/frames.ts';
import { fetchPages } from '../nostr/paging.ts';
import { includes } from '../ranges.ts';
import { openEnvelope } from '../sync/envelope.ts';
import { chunkCount, type FileRef, LIST_PART, partBytes } from './format.ts';
import type { Gathering } from './gathering.ts';
import { fileMailbox, joinPieces, MAX_PIECES, type Piece, readPiece } from './pieces.ts';

const MAX_EVENTS_READ = 3 * MAX_PIECES;

async function readPieces(connection: Connection, file: FileRef): Promise<(Piece & { author: string })[]> {
  const mailbox = fileMailbox(file);
  const pieces: (Piece & { author: string })[] = [];
  let room = MAX_EVENTS_READ;
  try {
    for await (const page of fetchPages((filter) => connection.query(filter), [mailbox.tag], 0)) {
      for (const event of page.slice(0, room)) {
        const piece = unlessFault(() => readPiece(openEnvelope(mailbox, event)));
        if (piece) pieces.push({ ...piece, author: event.pubkey });
      }
      room -= page.length;
      if (room <= 0) break;
    }
  } catch (error) {
    // What came before the break may still make whole parts.
    if (!(error instanceof RelayError)) throw error;
  }
  return pieces;
}

/** Any member can write to the mailbox, so each author's pieces are joined apart from the others'. */
export async function gatherFromRelay(gathering: Gathering, connection: Connection): Promise<void> {
  const { file } = gathering;
  const authors = groupBy(await readPieces(connection, file), ({ author }) => author);
  for (let part = LIST_PART; part <= chunkCount(file.size); part++) {
    for (const pieces of authors.values()) {
      const data = includes(gathering.checkable, part) && joinPieces(pieces, part, partBytes(file.size, part));
      if (data) await gathering.take(part, data);
    }
  }
}
