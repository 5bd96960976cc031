import * as v from 'valibot';
import { countField, decode, encode, type Id, idBytes, idField, textField } from '../codec.ts';
import { Fault, unlessFault } from '../errors.ts';
import { findAddress } from '../identity/record.ts';
import { END_MARK, findSpelt, spell } from '../invite/spelling.ts';
import { MAX_NAME_LENGTH } from '../limits.ts';
import { relaysField } from '../roster/acts.ts';

const VERSION = 1;
const START = 'coterie-contact:';

/** Where a person can be written to. It holds no secret. */
export interface Contact {
  address: Id;
  /** Nothing is sealed to an earlier one, whatever a relay serves. */
  generation: number;
  /** The key of the event that holds their record. */
  author: Id | null;
  name: string;
  relays: readonly string[];
}

const payloadSchema = v.tuple([
  v.literal(VERSION),
  idField,
  countField,
  idField,
  textField(MAX_NAME_LENGTH),
  relaysField,
]);

export const writeContactCode = ({ address, generation, author, name, relays }: Contact & { author: Id }): string =>
  START +
  spell('contact-checksum', encode([VERSION, idBytes(address), generation, idBytes(author), name, relays])) +
  END_MARK;

/** Finds a contact code, or else a bare address, in pasted text. Throws `Fault('contact-unreadable')`. */
export function readContact(pasted: string): Contact {
  const data = findSpelt('contact-checksum', START, pasted);
  const payload = data && unlessFault(() => decode(payloadSchema, data));
  if (payload) {
    const [, address, generation, author, name, relays] = payload;
    return { address, generation, author, name, relays };
  }
  const address = findAddress(pasted);
  if (!address) throw new Fault('contact-unreadable');
  return { address, generation: 0, author: null, name: '', relays: [] };
}
