import { bytesToHex } from '@noble/hashes/utils.js';
import { encode, idBytes } from '../codec.ts';
import { hash } from '../crypto/hash.ts';
import type { Desk, Request } from './desk.ts';
import { isDone } from './errands.ts';
import type { Letter } from './letter.ts';
import { isMember } from './standing.ts';
import type { Holding, Survey } from './survey.ts';

/** Strangers have a share of their own, so they cannot crowd out people whom the user knows. */
export const MAX_REQUESTS = 50;
export const MAX_FROM_ONE = 3;

/**
 * `ignore` gives no receipt. `settled` needs nothing more. With someone to whom the user has written too, `join`
 * takes their pair, `redirect` tells them of the user's, and `redirected` waits for them to hear of it.
 */
export type Verdict = 'ignore' | 'settled' | 'ask' | 'join' | 'redirect' | 'redirected';

export const requestId = ({ from, code }: Letter): string =>
  bytesToHex(hash('request-id', encode([idBytes(from), idBytes(code.group)])).slice(0, 16));

export function judge(request: Request, desk: Desk, survey: Survey, now: number): Verdict {
  const { from, code, instead } = request;
  const stolen = request.generation < survey.generationOf(from);
  if (request.until <= now || stolen || desk.isBlocked(from)) return 'ignore';
  const named = survey.find(code.group);
  // Otherwise the receipt would tell an outsider which groups the user is in.
  const held = named?.roster && isMember(named.roster, from) ? named.state : undefined;
  if (desk.isAnswered(request) || held === 'member') return 'settled';
  // They have not yet heard that the user left it.
  if (instead && held === 'left') return 'ignore';

  const own = request.kind === 'pair' ? survey.pairWith(from) : undefined;
  if (!own) return 'ask';
  if (!own.joined && (instead ? instead === own.id : code.group < own.id)) return judgeJoin(request, named, survey);
  // A redirection is never answered by another.
  if (instead || !request.answerable) return 'ask';
  const told = own.errands.filter(({ errand }) => errand.instead === code.group);
  if (told.length > 0) return told.some(isDone) ? 'settled' : 'redirected';
  const underWay = own.errands.filter((open) => open.errand.instead && !isDone(open));
  return underWay.length < MAX_FROM_ONE ? 'redirect' : 'ask';
}

/** Without a question, a letter changes nothing that the device already holds, and adds only a few conversations. */
function judgeJoin({ from, code }: Request, named: Holding | undefined, survey: Survey): Verdict {
  if (named) return named.state === 'resuming' || named.mark === code.mark ? 'settled' : 'ask';
  return survey.all.filter(({ partner }) => partner === from).length <= MAX_FROM_ONE ? 'join' : 'ask';
}

/** A letter that finds no room gets no receipt, so its sender goes on posting it. */
export function hasRoom(request: Request, desk: Desk, survey: Survey): boolean {
  const isKnown = ({ from }: Request): boolean => survey.sharedWith(from).length > 0 || Boolean(survey.pairWith(from));
  const others = desk.requests.filter(({ id }) => id !== request.id);
  const known = isKnown(request);
  return (
    others.filter(({ from }) => from === request.from).length < MAX_FROM_ONE &&
    others.filter((other) => isKnown(other) === known).length < MAX_REQUESTS
  );
}
