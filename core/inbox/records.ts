import { equalBytes } from '@noble/ciphers/utils.js';
import * as v from 'valibot';
import { decode, encode, type Id } from '../codec.ts';
import type { Correspondent } from '../devices/postbox.ts';
import { unlessFault } from '../errors.ts';
import type { Identity } from '../identity/identity.ts';
import { addressIn, type Credentials, isEndorsed, originSchema } from '../identity/lineage.ts';
import { type IdentityRecord, recordSchema } from '../identity/record.ts';
import { recordBoxOf } from './mailboxes.ts';

/** A published record proves itself, and says nothing else: no name, no time and no relay that a thief could change. */

const publishedSchema = v.object({ record: recordSchema, origin: v.nullable(originSchema) });

export const writePublished = ({ record, origin }: Credentials): Uint8Array => encode({ record, origin });

/** Gives nothing unless it is a record of that address. */
export function readPublished(payload: Uint8Array, address: Id): IdentityRecord | undefined {
  const published = unlessFault(() => decode(publishedSchema, payload));
  return published && addressIn(published) === address && isEndorsed(published) ? published.record : undefined;
}

/** Puts the record back when a relay has lost it, or junk has pushed it off the newest page. */
export function recordKeeper(identity: Identity, found: () => void): Correspondent {
  const own = writePublished(identity);
  return {
    mailbox: recordBoxOf(identity.address),
    newestOnly: true,
    take: async () => undefined,
    marksIn: (payload) => (equalBytes(payload, own) ? ['own'] : []),
    due(has: ReadonlySet<string>): Uint8Array[] {
      if (!has.has('own')) return [own];
      found();
      return [];
    },
  };
}
