import { type Id, idBytes } from '../codec.ts';
import { Fault } from '../errors.ts';
import { INVITE_SECRET_BYTES } from '../invite/code.ts';
import { inviteKeys } from '../invite/invite-keys.ts';
import { earliest, inviteStatus, type Timing } from '../invite/status.ts';
import { MAX_HAND_OVERS } from '../roster/acts.ts';
import { ADMIN } from '../roster/ranks.ts';
import { type Invite, openInvites } from '../roster/roster.ts';
import { HOUR } from '../scheduling.ts';
import { appendAct } from './author.ts';
import type { Addressee } from './local-state.ts';
import type { Replica } from './replica.ts';
import { rotateIfDue } from './rotation.ts';
import { type Acting, requireRank } from './standing.ts';

export interface InviteOptions {
  uses: number | null;
  hours: number | null;
  needsApproval: boolean;
  reuse: boolean;
  to?: Addressee;
}

/** The share of its time that an invite must have left to be shown again as a new one. */
const FRESH_SHARE = 6 / 7;

export const mayInvite = ({ seat, roster }: Acting): boolean =>
  !roster.pair && (roster.whoMayInvite === 'everyone' || seat.rank >= ADMIN);
export const mayRevoke = (seat: Acting['seat'], { node }: Invite): boolean =>
  seat.rank >= ADMIN || node.seat === seat.id;

/** The inviter's own clock measures the invite's life rightly, however wrong it is. */
export const timeFor = (replica: Replica, { node }: Invite, timing: Timing): number =>
  replica.owns(node.entry.device) ? timing.now : earliest(timing);

function matches(invite: Invite, { uses, hours, needsApproval }: InviteOptions, now: number): boolean {
  const { act } = invite.node;
  const left = act.expires === null ? null : (act.expires - now) / HOUR;
  // An hour's slack above, because the relays' clocks correct `now`.
  const timely = hours === null || left === null ? hours === left : left >= hours * FRESH_SHARE && left <= hours + 1;
  return (
    timely && !act.to && act.uses === uses && !act.sealingKey === needsApproval && inviteStatus(invite, now) === 'open'
  );
}

/** Returns the invite's id. `now` is the best guess at the true time. */
export async function createInvite(replica: Replica, options: InviteOptions, now: number): Promise<Id> {
  const acting = requireRank(replica);
  const { to } = options;
  if (!mayInvite(acting) && !(to && acting.roster.pair?.includes(to.address))) throw new Fault('not-allowed');
  const { inviteSecrets, profile } = replica.state;
  const mine = openInvites(acting.roster).filter(({ node }) => inviteSecrets[node.id]);
  const reusable = options.reuse && mine.findLast((invite) => matches(invite, options, now));
  if (reusable) return reusable.node.id;

  const secret = replica.env.random(INVITE_SECRET_BYTES);
  const keys = inviteKeys(secret);
  const { id } = await appendAct(replica, {
    kind: 'invite',
    proofKey: idBytes(keys.proofKey),
    sealingKey: options.needsApproval ? null : keys.sealingKey,
    uses: options.uses,
    expires: options.hours === null ? null : Math.floor(now + options.hours * HOUR),
    title: profile.name,
    handOvers: acting.roster.ownership.handOvers.slice(-MAX_HAND_OVERS).map(idBytes),
    ...(to && { to: { address: idBytes(to.address), name: to.name } }),
  });
  const stillOpen = Object.fromEntries(mine.map(({ node }) => [node.id, inviteSecrets[node.id]]));
  replica.update({ inviteSecrets: { ...stillOpen, [id]: secret } as Record<Id, Uint8Array> });
  return id;
}

export async function revokeInvite(replica: Replica, id: Id): Promise<void> {
  const { seat, roster } = requireRank(replica);
  const invite = roster.invites.get(id);
  if (!invite || !mayRevoke(seat, invite)) throw new Fault('not-allowed');
  if (invite.closers.length > 0) return;
  await appendAct(replica, { kind: 'close', invite: idBytes(id), reason: 'revoked' });
  await rotateIfDue(replica);
}
