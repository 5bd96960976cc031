import * as v from 'valibot';
import { decode, encode, type Id } from '../codec.ts';
import { derive } from '../crypto/hash.ts';
import { unlessFault } from '../errors.ts';
import type { Identity } from '../identity/identity.ts';
import { addressIn, type Credentials, isEndorsed, originSchema } from '../identity/lineage.ts';
import { type IdentityRecord, recordSchema } from '../identity/record.ts';
import type { Outgoing } from '../nostr/connection.ts';
import { eventPublicKey, STORED_KIND } from '../nostr/event.ts';
import type { Random } from '../ports.ts';
import { writeEnvelope } from '../sync/envelope.ts';
import { recordBoxOf } from './mailboxes.ts';

/** A published record proves itself, and says nothing else: no name, no time and no relay that a thief could change. */

const publishedSchema = v.object({ record: recordSchema, origin: v.nullable(originSchema) });

export const writePublished = ({ record, origin }: Credentials): Uint8Array => encode({ record, origin });

/** Gives nothing unless it is a record of that address. */
export function readPublished(payload: Uint8Array, address: Id): IdentityRecord | undefined {
  const published = unlessFault(() => decode(publishedSchema, payload));
  return published && addressIn(published) === address && isEndorsed(published) ? published.record : undefined;
}

/** Its event's key belongs to one generation, so the thief of an earlier one can neither delete nor imitate it. */
export const recordEnvelope = (identity: Identity, random: Random): Outgoing =>
  writeEnvelope(recordBoxOf(identity.address), STORED_KIND, writePublished(identity), identity.ledgerSecret, random);

/** A contact code names it, so that a relay can be asked for the record alone, whatever junk lies on top. */
export const recordAuthor = ({ address, ledgerSecret }: Identity): Id =>
  eventPublicKey(derive('relay-key', ledgerSecret, recordBoxOf(address).tag)) as Id;
