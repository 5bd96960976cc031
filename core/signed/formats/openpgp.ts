import { readArmor, readBase64 } from '../armor.ts';
import { readTextFile } from '../encoding.ts';
import { type Check, type Finding, type Format, Unreadable } from '../format.ts';
import { cleartextReadings, refuseOtherHeaders } from '../openpgp/cleartext.ts';
import { isIssuer, isSignatures, readSignatures } from '../openpgp/issuers.ts';
import type { OpenPgpMatch } from '../openpgp/job.ts';
import type { Reading } from '../readings.ts';
import { givenSigner, keyNeeded } from '../signers.ts';
import { timeCaveats } from '../times.ts';
import type { Caveat, Detail } from '../verdict.ts';

const HEADER = /^[\w-]{1,40}:(?:\s|$)/;

function caveatsOf(match: OpenPgpMatch, check: Check): Caveat[] {
  const keyEnd = match.keyExpiresAt ?? Number.POSITIVE_INFINITY;
  const caveats: (Caveat | false)[] = [
    match.revoked && 'key-revoked',
    keyEnd <= match.signedAt ? 'key-expired-before' : keyEnd <= check.now && 'key-expired-since',
    ...timeCaveats(null, match.expiresAt, check),
    match.weakHash && 'weak-hash',
    match.weakKey && 'weak-key',
  ];
  return caveats.filter((caveat) => caveat !== false);
}

function detailsOf({ algorithm, subkey }: OpenPgpMatch): Detail[] {
  return [
    { name: 'algorithm', value: algorithm, signed: true },
    ...(subkey ? [{ name: 'subkey', value: subkey, signed: true } as const] : []),
  ];
}

/** Of several signatures, the verdict is on the best one by a known key. */
async function checkPackets(packets: Uint8Array, data: readonly Reading[], check: Check): Promise<Finding> {
  const signatures = readSignatures(packets);
  const findings: Finding[] = [];
  for (const { packet, issuer } of signatures) {
    for (const [given, { key }] of check.keys.entries()) {
      if (key.type !== 'openpgp' || !key.fingerprints.some((fingerprint) => isIssuer(fingerprint, issuer))) continue;
      if (!check.openPgp) throw new Unreadable('unsupported');
      const result = await check.openPgp({
        key: key.packets,
        signature: packet,
        readings: data.map(({ bytes }) => bytes()),
      });
      if (result?.outcome !== 'valid') {
        findings.push(result ?? { outcome: 'cannot-check', obstacle: 'unusable-key' });
        continue;
      }
      const { text, repairs } = data[result.reading] as Reading;
      const { outcome, signedAt, expiresAt } = result;
      const signer = givenSigner(key, given);
      findings.push({
        outcome,
        signer,
        text,
        repairs,
        signedAt,
        expiresAt,
        caveats: caveatsOf(result, check),
        details: detailsOf(result),
      });
    }
  }
  const faults = ({ caveats }: Finding): number => caveats?.length ?? Number.MAX_SAFE_INTEGER;
  return findings.sort((one, other) => faults(one) - faults(other))[0] ?? keyNeeded(signatures[0]?.issuer ?? '');
}

async function checkArmor(lines: string[], data: readonly Reading[], check: Check): Promise<Finding> {
  const headers = lines.filter((line) => HEADER.test(line));
  // Section 6.1 says to ignore the checksum.
  const body = lines
    .filter((line) => !HEADER.test(line))
    .join('')
    .replace(/\s/g, '')
    .replace(/=[\w+/]{4}$/, '');
  const finding = await checkPackets(readBase64(body), data, check);
  const unsigned: Detail[] =
    headers.length > 0 ? [{ name: 'armor-header', value: headers.join('\n'), signed: false }] : [];
  return { ...finding, details: [...(finding.details ?? []), ...unsigned] };
}

export const openpgp: Format = {
  async checkBlock(block, check) {
    const { message, opened, joined, margin, signature } = readArmor(block);
    if (!opened) throw new Unreadable('text-needed');
    refuseOtherHeaders(message, margin);
    const finding = await checkArmor(signature, cleartextReadings(message, margin), check);
    if (joined && finding.outcome === 'mismatch') throw new Unreadable('lines-joined');
    return finding;
  },
  async checkDetached(signature, data, check) {
    const text = readTextFile(signature)?.trim() ?? '';
    if (/BEGIN\sPGP\sSIGNATURE/.test(text)) return checkArmor(readArmor(text).signature, data, check);
    return isSignatures(signature) ? checkPackets(signature, data, check) : undefined;
  },
};
