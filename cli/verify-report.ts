import type { NamedKey } from '../core/keychain/key.ts';
import type { Verdict } from '../core/signed/verdict.ts';
import { columns } from './command.ts';
import { words } from './signed-options.ts';

const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;
const HEADLINES = {
  mismatch: 'verdictMismatch',
  'key-needed': 'verdictKeyNeeded',
  'cannot-check': 'verdictCannotCheck',
};

/** Untrusted text must not move the terminal's cursor, or start a line of its own. */
export function printable(text: string): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(UNPRINTABLE, (character) => character.split('').map(escaped).join(''));
}

function headlineOf({ outcome, signer, caveats }: Verdict, keys: readonly NamedKey[]): string {
  if (outcome !== 'valid') return words(HEADLINES[outcome]);
  const given = keys[signer?.given ?? -1];
  const start = given
    ? words('verdictSignedBy', printable(given.name || (signer?.fingerprint ?? '')))
    : words('verdictUnknownKey');
  return [start, ...caveats.map((caveat) => words(`caveat_${caveat}`))].join(', ');
}

function explanationOf({ outcome, obstacle, signer }: Verdict): string[] {
  if (obstacle === 'text-needed')
    return [words('obstacle_text_needed'), 'Give that as FILE, and this with --signature.'];
  if (obstacle) return [words(`obstacle_${obstacle}`)];
  if (outcome === 'key-needed') return ["Give the signer's public key with --key."];
  if (outcome === 'mismatch') return [words('verdictAbout_mismatch')];
  return signer?.given === null ? ['Anyone can make a key. To insist on one signer, give their key with --key.'] : [];
}

export function reportOf(verdict: Verdict, keys: readonly NamedKey[]): string {
  const { outcome, signer, signedAt, expiresAt, repairs } = verdict;
  const valid = outcome === 'valid';
  const mark = ` (${words(valid ? 'factUnsigned' : 'factUnverified').toLowerCase()})`;
  const time = (name: string, at: number | null): [string, string][] =>
    at === null ? [] : [[words(name) + (valid ? '' : mark), new Date(at).toISOString()]];
  const rows: [string, string][] = [
    [words('fact_format'), words(`format_${verdict.format}`)],
    ...(signer ? [[words(valid ? 'fact_fingerprint' : 'fact_named_key'), signer.fingerprint] as [string, string]] : []),
    ...time('fact_signed_at', signedAt),
    ...time('fact_expires_at', expiresAt),
    ...verdict.details.map(({ name, value, signed }): [string, string] => [
      words(`fact_${name}`) + (signed ? '' : mark),
      printable(value.replace(/[\t\r\n]+/g, ' ')),
    ]),
  ];
  return [
    headlineOf(verdict, keys),
    columns(rows),
    ...explanationOf(verdict),
    ...verdict.caveats.map((caveat) => words(`caveatAbout_${caveat}`)),
    ...(repairs.length > 0
      ? [words('repairsUsed', repairs.map((repair) => words(`repair_${repair}`)).join(', '))]
      : []),
  ].join('\n');
}
