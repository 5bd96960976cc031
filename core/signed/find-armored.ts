import type { FoundBlock, Search } from './find.ts';
import { markersByStretch } from './markers.ts';

const LABEL = /^(?:(PGP|SSH|COTERIE|BITCOIN|RSA) )?(?:(SIGNED MESSAGE|TEXT)|(SIGNATURE)|PUBLIC KEY(?: BLOCK)?)$/;
const FORMATS: Record<string, FoundBlock['format']> = { PGP: 'openpgp', SSH: 'sshsig', COTERIE: 'coterie' };

/** How far past its last marker a cut-off block is taken to reach. */
const CUT_OFF_REACH = 1000;

interface Open {
  block: FoundBlock;
  /** More than a mention of the marker in a sentence. */
  real: boolean;
  inSignature: boolean;
}

/** Pairs markers of one format and one depth of quoting, so that a signed reply may quote a signed message. */
export function* findArmored(text: string): Search {
  const found: FoundBlock[] = [];
  const open = new Map<string, Open>();

  function abandon({ block, real }: Open): void {
    if (!real || block.format === 'public-key') return;
    found.push({ ...block, end: Math.min(text.length, block.end + CUT_OFF_REACH), cutOff: true });
  }

  for (const marker of markersByStretch(text)) {
    yield;
    if (!marker) continue;
    const { start, end, begins, label, lead } = marker;
    const [known, family = '', message, signature] = LABEL.exec(label) ?? [];
    if (!known || (message === 'TEXT' && family !== 'COTERIE')) continue;
    const format = message || signature ? (FORMATS[family] ?? 'bitcoin') : 'public-key';
    const margin = /^[\s>]*(?:- )*/.exec(lead)?.[0] ?? '';
    const depth = margin.replace(/\s/g, '');
    const slot = format + depth;
    const earlier = open.get(slot);
    if (!begins) {
      if (earlier && (earlier.real || format === 'public-key')) found.push({ ...earlier.block, end });
      open.delete(slot);
      continue;
    }
    const after = text.slice(end, end + 400);
    const hasData = /[\w+/]{40}/.test(after);
    if (signature && earlier && !earlier.inSignature) {
      open.set(slot, { block: { ...earlier.block, end }, real: earlier.real || hasData, inSignature: true });
      continue;
    }
    if (earlier) abandon(earlier);
    open.delete(slot);
    // Other programs write `BEGIN SIGNATURE` too.
    if (!message && (!hasData || (signature && !family))) continue;
    const ownLine = lead === margin && (format === 'coterie' ? /\S/ : /^[^\S\n]*(?:\n\s*\S|Hash:)/).test(after);
    const block: FoundBlock = { format, start: lead === margin && message ? start - lead.length : start, end };
    if (signature && format === 'sshsig') block.signatureAt = start;
    open.set(slot, { block, real: !message || ownLine, inSignature: !message });
  }
  open.forEach(abandon);
  return found;
}
