import { Fault, type FaultCode } from '../errors.ts';
import { findKeys } from './find-keys.ts';
import { keyId } from './fingerprint.ts';
import { joinKeys } from './join-keys.ts';
import type { NamedKey } from './key.ts';
import { MAX_KEY_FILE_BYTES, MAX_KEYS_IN_FILE } from './limits.ts';
import { type RawHint, readRaw, wasPadded } from './raw.ts';
import { type Pause, Stretcher } from './stretching.ts';
import { cleanName } from './text.ts';

export interface ReadOptions {
  passphrase?: string | undefined;
  /** With this, the file is raw bytes, or those in hex or base64. */
  raw?: RawHint | undefined;
  pause?: Pause;
}

export interface KeyFile {
  /** At least one, and no two the same. */
  keys: NamedKey[];
  /** How many more are of a kind that cannot be used. */
  skipped: number;
  encrypted: boolean;
  /** A raw private key was too short, and may be cut off. */
  padded: boolean;
}

/** A set often has one key of another kind, which is no reason to refuse the rest. Damage is. */
const SKIPPABLE: FaultCode[] = ['key-type-unknown', 'key-curve-unknown', 'key-rsa-size'];

/** Takes any bytes. Throws the `key-…` fault that says what is wrong with them. */
export async function openKeyFile(file: Uint8Array, { passphrase, raw, pause }: ReadOptions = {}): Promise<KeyFile> {
  if (file.length > MAX_KEY_FILE_BYTES) throw new Fault('key-file-too-large');
  if (raw) {
    const key = readRaw(file, raw);
    return { keys: [{ key, name: '' }], skipped: 0, encrypted: false, padded: wasPadded(file, key) };
  }
  const found = findKeys(file);
  if (found.length > MAX_KEYS_IN_FILE) throw new Fault('key-too-many');

  const stretcher = new Stretcher(passphrase, pause);
  const keys = new Map<string, NamedKey>();
  const skipped: Fault[] = [];
  for (const read of found) {
    try {
      const { key, name } = await read(stretcher);
      const twin = keys.get(keyId(key));
      keys.set(keyId(key), { key: twin ? joinKeys(twin.key, key) : key, name: twin?.name || cleanName(name) });
    } catch (error) {
      if (!(error instanceof Fault && SKIPPABLE.includes(error.code))) throw error;
      skipped.push(error);
    }
    await pause?.();
  }
  if (keys.size === 0) throw skipped[0] ?? new Fault('key-none');
  return { keys: [...keys.values()], skipped: skipped.length, encrypted: stretcher.used, padded: false };
}

export async function readKeys(file: Uint8Array, passphrase?: string): Promise<NamedKey[]> {
  return (await openKeyFile(file, { passphrase })).keys;
}
