import type { Check, Sighting } from '../../core/api/page.ts';
import type { VerdictView } from '../../core/api/signed.ts';
import { Fault } from '../../core/errors.ts';

export type Verify = (text: string, site: string | null) => Promise<VerdictView>;

function decoded(escapes: string): string {
  try {
    return decodeURI(escapes);
  } catch {
    return escapes;
  }
}

/** Without what differs between two spellings of one address. */
const respelt = (text: string): string =>
  text.replace(/(?:%[\da-f]{2})+/gi, decoded).replace(/https?:\/\/|www\.|[\s/]/gi, '');

/** Whether writing out the links adds something to them, which is then unsigned unless that reading verifies. */
function hasCutLink(readings: Sighting['readings']): boolean {
  const writtenOut = readings.find(({ assumed }) => assumed.includes('links'));
  return writtenOut !== undefined && respelt(writtenOut.text) !== respelt(readings[0]?.text ?? '');
}

/** Tries the text as the page shows it, then its other readings. Each ends in a real check of the signature. */
export async function check({ readings, warnings }: Sighting, site: string | null, verify: Verify): Promise<Check> {
  let best: (Check & { state: 'done' }) | undefined;
  for (const { text, assumed } of readings) {
    const verdict = await verify(text, site);
    const readable = best?.verdict.outcome === 'cannot-check' && verdict.outcome !== 'cannot-check';
    if (!best || readable || verdict.outcome === 'valid') best = { state: 'done', verdict, assumed, warnings };
    if (verdict.outcome === 'valid' || verdict.outcome === 'key-needed') break;
  }
  if (!best) throw new Fault('bad-request', 'a block with no text');
  const unsignedTarget = best.verdict.outcome === 'valid' && !best.assumed.includes('links') && hasCutLink(readings);
  return unsignedTarget ? { ...best, warnings: [...new Set([...warnings, 'link' as const])] } : best;
}
