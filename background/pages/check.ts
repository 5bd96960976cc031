import type { Check, Sighting } from '../../core/api/page.ts';
import type { VerdictView } from '../../core/api/signed.ts';
import { Fault } from '../../core/errors.ts';

export type Verify = (text: string, site: string | null) => Promise<VerdictView>;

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
  return best;
}
