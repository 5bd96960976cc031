import * as v from 'valibot';
import { hasSecret } from '../keychain/halves.ts';
import type { Keychain } from '../keychain/keychain.ts';
import { type KeyRecord, parseRecord } from '../keychain/records.ts';
import { type Ledger, type Line, valueIn } from './ledger.ts';
import { CONTACT } from './topics.ts';

const merged = new WeakSet<Line>();
const changedAt = v.object({ changedAt: v.number() });

/** Private keys never go to a relay. A backup carries those. */
export async function shareContacts(keychain: Keychain, ledger: Ledger): Promise<void> {
  const fresh = ledger.under(CONTACT).flatMap(([, line]) => (merged.has(line) ? [] : [line]));
  if (fresh.length > 0) await keychain.merge(fresh.map((line) => valueIn(v.unknown(), line)));
  for (const line of fresh) merged.add(line);

  const isNews = ({ id, key, changedAt: at }: KeyRecord): boolean =>
    !(key && hasSecret(key)) && at > (valueIn(changedAt, ledger.line(CONTACT + id))?.changedAt ?? 0);
  const news = (await keychain.records()).filter(isNews);
  await ledger.setAll(news.map((record) => [CONTACT + record.id, record]));
}

/** A thief could have marked any key as checked. */
export function distrusted(line: Line | undefined): KeyRecord | undefined {
  const record = parseRecord(valueIn(v.unknown(), line));
  return record?.key ? { ...record, checked: false } : undefined;
}
