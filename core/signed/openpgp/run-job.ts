import type * as OpenPgp from 'openpgp';
import type { OpenPgpJob, OpenPgpResult } from './job.ts';

/** The library is an argument, so that it stays a file of its own and loads only when a job comes. */
type Library = typeof OpenPgp;
type SigningKey = OpenPgp.Key | OpenPgp.Subkey;

/** Documented by the library, but missing from its types. */
interface Packet extends Omit<OpenPgp.SignaturePacket, 'verify'> {
  verify(key: unknown, type: unknown, data: unknown, date: null, detached: true, config: OpenPgp.Config): Promise<void>;
}

/** With no date the library checks no time, which leaves it to us to say what expired when. */
const ANY_TIME = null as never;
const WEAK_HASHES = ['md5', 'sha1', 'ripemd'];

const timeOf = (date: object | number | null): number => (date === null ? Number.POSITIVE_INFINITY : Number(date));
const finite = (time: number): number | null => (Number.isFinite(time) ? time : null);

/** What is weak is named in the verdict, not refused. */
function lenient({ config }: Library): OpenPgp.Config {
  return {
    ...config,
    minRSABits: 0,
    rejectCurves: new Set(),
    rejectPublicKeyAlgorithms: new Set(),
    rejectMessageHashAlgorithms: new Set(),
  };
}

/** For all but the signatures that bind a key together. */
const withAnyHash = (config: OpenPgp.Config): OpenPgp.Config => ({ ...config, rejectHashAlgorithms: new Set() });

/** The library will not check a revoked key's bindings, so its revocations are noted and then set aside. */
async function takeRevocations(key: OpenPgp.Key, id: OpenPgp.KeyID, config: OpenPgp.Config): Promise<boolean> {
  let revoked = false;
  for (const part of [key, ...key.getSubkeys(id)]) {
    revoked ||= await (part as OpenPgp.Subkey).isRevoked(null as never, null as never, ANY_TIME, config);
    part.revocationSignatures = [];
  }
  return revoked;
}

function isWeak(key: SigningKey): boolean {
  const { algorithm, bits = Number.POSITIVE_INFINITY } = key.getAlgorithmInfo();
  return bits < 2048 && /rsa|dsa/i.test(algorithm);
}

async function matchingReading(
  library: Library,
  packet: Packet,
  signer: SigningKey,
  readings: Uint8Array[],
): Promise<number> {
  const config = withAnyHash(lenient(library));
  for (const [index, reading] of readings.entries()) {
    const message = await library.createMessage({ binary: reading });
    const checking = packet.verify(signer.keyPacket, packet.signatureType, message.packets[0], null, true, config);
    if (
      await checking.then(
        () => true,
        () => false,
      )
    )
      return index;
  }
  return -1;
}

/** Never throws. */
export async function runOpenPgpJob(library: Library, job: OpenPgpJob): Promise<OpenPgpResult> {
  const { enums } = library;
  const config = lenient(library);
  const signature = await library.readSignature({ binarySignature: job.signature }).catch(() => null);
  if (!signature) return { outcome: 'cannot-check', obstacle: 'malformed' };
  const packet = signature.packets[0] as unknown as Packet | undefined;
  // Any other type certifies a key, and says nothing about a text.
  if (packet?.signatureType !== enums.signature.binary && packet?.signatureType !== enums.signature.text) {
    return { outcome: 'cannot-check', obstacle: 'unsupported' };
  }
  try {
    const key = await library.readKey({ binaryKey: job.key, config });
    const revoked = await takeRevocations(key, packet.issuerKeyID, withAnyHash(config));
    const signer: SigningKey = await key.getSigningKey(packet.issuerKeyID, ANY_TIME, undefined, config);
    const reading = await matchingReading(library, packet, signer, job.readings);
    if (reading < 0) return { outcome: 'mismatch' };
    const subkey = signer === key ? null : (signer as OpenPgp.Subkey);
    const expiries = [
      await key.getExpirationTime(undefined, config),
      (await subkey?.getExpirationTime(ANY_TIME, config)) ?? null,
    ];
    const hash = Object.entries(enums.hash).find(([, code]) => code === packet.hashAlgorithm)?.[0] ?? '';
    const { algorithm, curve, bits } = signer.getAlgorithmInfo();
    return {
      outcome: 'valid',
      reading,
      subkey: subkey?.getFingerprint().toUpperCase() ?? null,
      algorithm:
        `${(curve ?? `${algorithm} ${bits ?? ''}`).replace(/Legacy|EncryptSign|Sign/, '').trim()}, ${hash}`.toUpperCase(),
      signedAt: Number(packet.created),
      expiresAt: finite(timeOf(packet.getExpirationTime())),
      keyExpiresAt: finite(Math.min(...expiries.map(timeOf))),
      revoked,
      weakHash: WEAK_HASHES.includes(hash),
      weakKey: isWeak(key) || isWeak(signer),
    };
  } catch {
    return { outcome: 'cannot-check', obstacle: 'unusable-key' };
  }
}
