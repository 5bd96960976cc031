import { Fault } from '../errors.ts';
import type { IceServer } from '../ports.ts';

/** RFC 7064 and RFC 7065. */
const ICE_URL = /^(stuns?|turns?):(?:[a-z0-9.-]+|\[[0-9a-f:.]+\])(?::(\d{1,5}))?(\?transport=(?:udp|tcp))?$/;

/** Takes what a person typed, with `stun:` understood. Throws an `ice-…` fault for what a browser would refuse. */
export function normalizeIceServer({ url: typed, username, credential }: IceServer): IceServer {
  const text = typed.trim().toLowerCase().replace('://', ':');
  const url = /^(stun|turn)s?:/.test(text) ? text : `stun:${text}`;
  const [, scheme, port = '3478', transport] = ICE_URL.exec(url) ?? [];
  const relaying = scheme?.startsWith('turn');
  if (!scheme || Number(port) < 1 || Number(port) > 65_535 || (transport && !relaying)) throw new Fault('ice-address');
  if (relaying && (!username || !credential)) throw new Fault('ice-password-needed');
  return relaying ? { url, username, credential } : { url, username: '', credential: '' };
}
