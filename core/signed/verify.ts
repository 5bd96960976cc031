import { Fault } from '../errors.ts';
import { hasPiledAccents } from './canonical.ts';
import { findBlocks, MAX_BLOCK_LENGTH, MAX_BLOCKS } from './find.ts';
import { type Check, type Finding, type Format, refusal } from './format.ts';
import { bare } from './formats/bare.ts';
import { bitcoin } from './formats/bitcoin.ts';
import { coterie } from './formats/coterie.ts';
import { jws } from './formats/jws.ts';
import { minisign } from './formats/minisign.ts';
import { nostr } from './formats/nostr.ts';
import { openpgp } from './formats/openpgp.ts';
import { sshsig } from './formats/sshsig.ts';
import { markersIn } from './markers.ts';
import { marginOf, type Reading } from './readings.ts';
import type { FormatName, Obstacle, Verdict } from './verdict.ts';

/** A detached signature goes to the first that knows it, so the format with no framing comes last. */
const FORMATS: Record<FormatName, Format> = { coterie, openpgp, sshsig, minisign, jws, bitcoin, nostr, bare };

export const MAX_SIGNATURE_BYTES = 64 * 1024;

export interface Verdicts {
  verdicts: Verdict[];
  /** Some of the text lies outside every block. */
  partly: boolean;
}

interface Block {
  format: FormatName;
  start: number;
  end: number;
}

/** The rules that hold for every format are here, so that no format can forget one. */
function verdictOf(format: FormatName, finding: Finding, check: Check): Verdict {
  const blank = { obstacle: null, signer: null, text: null, signedAt: null, expiresAt: null };
  const verdict: Verdict = { format, ...blank, caveats: [], repairs: [], details: [], ...finding };
  if (verdict.outcome === 'valid') {
    if (!check.chosen || verdict.signer?.given !== null) return verdict;
    return verdictOf(format, { ...verdict, outcome: 'mismatch', obstacle: 'other-key' }, check);
  }
  const signer = verdict.outcome === 'key-needed' ? verdict.signer : null;
  const details = verdict.details.map((detail) => ({ ...detail, signed: false }));
  return { ...verdict, signer, details, text: null, caveats: [], repairs: [] };
}

const cannotCheck = (obstacle: Obstacle): Finding => ({ outcome: 'cannot-check', obstacle });

function hasBentMarker(block: string): boolean {
  const markers = [...markersIn(block)];
  return [markers[0], markers.at(-1)].some(
    (marker) => marker && /[\u2010-\u2212]/.test(block.slice(marker.start, marker.end)),
  );
}

async function checkBlock(format: FormatName, block: string, check: Check): Promise<Verdict> {
  if (block.length > MAX_BLOCK_LENGTH) return verdictOf(format, cannotCheck('too-large'), check);
  if (hasPiledAccents(block)) return verdictOf(format, cannotCheck('piled-accents'), check);
  const verdict = verdictOf(format, await FORMATS[format].checkBlock(block, check).catch(refusal), check);
  if (verdict.outcome !== 'valid' || !hasBentMarker(block)) return verdict;
  return { ...verdict, repairs: [...new Set([...verdict.repairs, 'typography' as const])] };
}

/** A selection in a quoted reply tends to start at the marker, after the first line's quoting. */
function withFirstMargin(text: string): string {
  const [first] = markersIn(text.slice(0, 100));
  const margin = marginOf(text.trimEnd());
  return first?.start === 0 && margin.includes('>') && /^.*\r?\n[ \t]*>/.test(text) ? margin + text : text;
}

function signedBlocks(text: string): Block[] {
  // Mail programs break a long token into lines.
  if (/^e[wy][\w\s-]*\.[\w\s-]+\.[\w\s-]*$/.test(text.trimStart()) && !/[ \t]/.test(text.trim())) {
    if (findBlocks(text.replace(/\s/g, ''))[0]?.format === 'jws')
      return [{ format: 'jws', start: 0, end: text.length }];
  }
  return findBlocks(text).filter((block): block is Block => block.format !== 'public-key');
}

/** Checks every block in a text. Throws `Fault('signed-too-many')`. */
export async function verifyAll(input: string, check: Check): Promise<Verdicts> {
  const text = withFirstMargin(input);
  const blocks = signedBlocks(text);
  if (blocks.length > MAX_BLOCKS) throw new Fault('signed-too-many');
  const verdicts: Verdict[] = [];
  for (const { format, start, end } of blocks) verdicts.push(await checkBlock(format, text.slice(start, end), check));
  const gaps = [...blocks, { start: text.length }].map(({ start }, index) =>
    text.slice(blocks[index - 1]?.end ?? 0, start),
  );
  return { verdicts, partly: gaps.some((gap) => /[^\s>]/.test(gap)) };
}

/** Checks a text that should be one block and no more, so that a valid verdict speaks for all of it. */
export async function verifyText(input: string, check: Check): Promise<Verdict> {
  const text = withFirstMargin(input);
  const [block] = signedBlocks(text);
  const format = block?.format ?? 'bare';
  if (text.length > MAX_BLOCK_LENGTH) return verdictOf(format, cannotCheck('too-large'), check);
  if (!block) return verdictOf(format, cannotCheck('malformed'), check);
  const verdict = await checkBlock(format, text.slice(block.start, block.end), check);
  const hasMore = /[^\s>]/.test(text.slice(0, block.start) + text.slice(block.end));
  return hasMore && verdict.outcome === 'valid' ? verdictOf(format, cannotCheck('malformed'), check) : verdict;
}

export async function verifyDetached(signature: Uint8Array, data: readonly Reading[], check: Check): Promise<Verdict> {
  if (signature.length <= MAX_SIGNATURE_BYTES) {
    // The other formats sign data, and would take a digest for it.
    for (const [name, format] of Object.entries(check.bare?.prehashed ? { bare } : FORMATS)) {
      const finding = await format.checkDetached?.(signature, data, check).catch(refusal);
      if (finding) return verdictOf(name as FormatName, finding, check);
    }
  }
  return verdictOf('bare', cannotCheck('malformed'), check);
}
