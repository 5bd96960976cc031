import type { InviteStatus } from '../api/views.ts';
import { isKind } from '../roster/graph.ts';
import type { Invite } from '../roster/roster.ts';

/** The best guess at the true time, and how far ahead of the truth it may be. */
export interface Timing {
  now: number;
  doubt: number;
}

export const earliest = ({ now, doubt }: Timing): number => now - doubt;

/** Why the roster closed an invite, or `open`. No clock has a say in this. */
export function closedAs({ closers }: Invite): InviteStatus {
  const [first] = closers;
  if (!first) return 'open';
  return isKind(first, 'close') ? first.act.reason : 'revoked';
}

/** As `closedAs`, but also what a member who looks at it now would close it for. */
export function inviteStatus(invite: Invite, now: number): InviteStatus {
  const { uses, expires } = invite.node.act;
  if (invite.closers.length > 0) return closedAs(invite);
  if (uses !== null && invite.joins.length >= uses) return 'used';
  return expires !== null && expires <= now ? 'expired' : 'open';
}
