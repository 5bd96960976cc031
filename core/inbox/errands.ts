import type { Id } from '../codec.ts';
import { Fault } from '../errors.ts';
import { createInvite, revokeInvite } from '../group/invites.ts';
import type { Addressee, Errand } from '../group/local-state.ts';
import type { Replica } from '../group/replica.ts';
import { canWrite, requireRank } from '../group/standing.ts';
import { markOf } from '../invite/code.ts';
import type { Invite } from '../roster/roster.ts';
import { DAY, HOUR } from '../scheduling.ts';
import type { Invitation } from './letter.ts';
import { isMember } from './standing.ts';

/** An errand is kept with its group, so that an invite and the duty to deliver it are one commit. */

export const LETTER_LIFE = 30 * DAY;
const MAX_ERRAND_RELAYS = 12;

export type Destination = Addressee & Pick<Errand, 'relays' | 'likely' | 'generation' | 'author'>;

export interface OpenErrand {
  invite: Invite;
  to: Addressee;
  errand: Errand;
}

export function errandsOf({ roster, state }: Replica): OpenErrand[] {
  return Object.entries(state.errands).flatMap(([id, errand]) => {
    const invite = roster?.invites.get(id as Id);
    const to = invite?.node.act.to;
    return to && (invite.closers.length === 0 || invite.joins.length > 0) ? { invite, to, errand } : [];
  });
}

export const isDone = ({ invite, errand }: OpenErrand): boolean => errand.received || invite.joins.length > 0;

function awaitsPartner({ roster }: Replica): boolean {
  return Boolean(roster?.pair && !isMember(roster, roster.pair[1]));
}

/**
 * An invite to this pair went to keys that have since been replaced, and a thief may have it. A closing keeps nobody
 * out of a pair, so the pair itself must be replaced.
 */
export function isExposed(replica: Replica): boolean {
  const errands = Object.values(replica.state.errands);
  const latest = Math.max(0, ...errands.map(({ generation }) => generation));
  return errands.some(({ sealedTo }) => sealedTo !== null && sealedTo < latest) && awaitsPartner(replica);
}

export function findUndone(replica: Replica, id: Id): OpenErrand | undefined {
  const found = errandsOf(replica).find(({ invite }) => invite.node.id === id);
  return found && !isDone(found) && canWrite(replica) && !isExposed(replica) ? found : undefined;
}

export function updateErrand(replica: Replica, id: Id, changes: Partial<Errand>): void {
  const { errands } = replica.state;
  if (errands[id]) replica.update({ errands: { ...errands, [id]: { ...errands[id], ...changes } } });
}

const together = (...lists: string[][]): string[] => [...new Set(lists.flat())].slice(0, MAX_ERRAND_RELAYS);

/** A second call for the same person makes no second invite, and only adds to what is known of them. */
export async function sendInvite(replica: Replica, to: Destination, now: number, instead: Id | null): Promise<void> {
  const { roster } = requireRank(replica);
  if (!roster.pair && isMember(roster, to.address)) throw new Fault('contact-is-member');
  const open = errandsOf(replica).filter(({ invite }) => invite.closers.length === 0);
  const earlier = open.find((one) => one.to.address === to.address && one.errand.instead === instead);
  // What a contact code told outlasts a request that ran out, since sending it again gives only the address.
  const before = awaitsPartner(replica) ? Object.values(replica.state.errands) : earlier ? [earlier.errand] : [];
  const known = [to, ...before.toSorted((a, b) => b.generation - a.generation)];
  const likely = together(...known.map((one) => one.likely));
  const place = {
    relays: together(likely, ...known.map((one) => one.relays)),
    likely,
    author: known.find(({ author }) => author)?.author ?? null,
    generation: Math.max(...known.map(({ generation }) => generation)),
  };
  // Whoever stole the earlier keys may have the invite that was sealed to them.
  const exposed = earlier && (earlier.errand.sealedTo ?? place.generation) < place.generation;
  if (earlier && (!exposed || awaitsPartner(replica))) return updateErrand(replica, earlier.invite.node.id, place);
  if (earlier) await revokeInvite(replica, earlier.invite.node.id);

  const addressee = { address: to.address, name: to.name };
  const options = { uses: 1, hours: LETTER_LIFE / HOUR, needsApproval: false, reuse: false, to: addressee };
  const id = await createInvite(replica, options, now);
  const errand: Errand = { ...place, sealedTo: null, posted: {}, unfound: false, received: false, instead };
  const kept = Object.entries(replica.state.errands).filter(
    ([other]) => awaitsPartner(replica) || open.some(({ invite }) => invite.node.id === other),
  );
  replica.update({ errands: Object.fromEntries([...kept, [id, errand]]) });
}

export function invitationOf(
  replica: Replica,
  { invite, errand }: OpenErrand,
): Omit<Invitation, 'name' | 'answerable'> {
  const { roster } = requireRank(replica);
  const { id, act } = invite.node;
  const secret = replica.state.inviteSecrets[id] as Uint8Array;
  return {
    kind: roster.pair ? 'pair' : 'group',
    title: roster.pair ? '' : act.title,
    expires: act.expires as number,
    code: { group: replica.group, mark: markOf(id), secret, relays: roster.relays },
    instead: errand.instead,
  };
}
