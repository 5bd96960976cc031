import { Fault } from '../errors.ts';
import { hasSecret } from '../keychain/halves.ts';
import type { Key } from '../keychain/key.ts';
import { canonicalForm, hasPiledAccents } from './canonical.ts';
import { bytesOf } from './encoding.ts';
import { findBlocks, MAX_BLOCK_LENGTH } from './find.ts';
import { signCoterie, signsCoterie, type Terms } from './formats/coterie.ts';
import { signJwt, signsJwt } from './formats/jws.ts';
import { signSsh, signsSsh } from './formats/sshsig.ts';

interface TextFormat {
  takes(key: Key): boolean;
  sign(text: string, key: Key, terms: Terms & { algorithm?: string | undefined }): Promise<string>;
}

async function signSshText(text: string, key: Key): Promise<string> {
  const lines = `${text.replace(/\r\n?/g, '\n').trimEnd()}\n`;
  return `-----BEGIN SSH SIGNED MESSAGE-----\n${lines}${await signSsh(bytesOf(lines), key)}`;
}

/**
 * What each signs starts with `eyJ` or `SSHSIG`, never with a context string of the group protocol. So the user's
 * own key, which also certifies devices, can sign any text in them.
 */
const TEXT_FORMATS = {
  coterie: { takes: signsCoterie, sign: signCoterie },
  sshsig: { takes: signsSsh, sign: signSshText },
  jwt: { takes: signsJwt, sign: (text, key, terms) => signJwt(text, key, terms.expiresAt, terms.algorithm) },
} satisfies Record<string, TextFormat>;

export type TextFormatName = keyof typeof TEXT_FORMATS;

export const textFormatsFor = (key: Key): TextFormatName[] =>
  (Object.keys(TEXT_FORMATS) as TextFormatName[]).filter((name) => hasSecret(key) && TEXT_FORMATS[name].takes(key));

/** Gives a block to post. Throws the `sign-…` fault that says why it cannot. */
export async function signText(
  format: TextFormatName,
  text: string,
  key: Key,
  terms: Parameters<TextFormat['sign']>[2],
): Promise<string> {
  if (text.length > MAX_BLOCK_LENGTH || hasPiledAccents(text)) throw new Fault('sign-text-too-long');
  if (!canonicalForm(text).trim()) throw new Fault('sign-text-empty');
  const block = await TEXT_FORMATS[format].sign(text.replace(/\p{Cs}/gu, '\ufffd'), key, terms);
  if (block.length > MAX_BLOCK_LENGTH) throw new Fault('sign-text-too-long');
  const [found] = findBlocks(block);
  if (found?.start !== 0 || found.end !== block.length || found.cutOff) throw new Fault('sign-text-has-marker');
  return block;
}
