import type { Id } from '../codec.ts';
import { groupBy } from '../collections.ts';
import type { Authority } from './authority.ts';
import { addressOf, compareNodes, isKind, type Node, ofKind, precedes } from './graph.ts';
import { ADMIN, MEMBER, OWNER, type Rank } from './ranks.ts';

export interface Admission {
  /** The seats that were let in, whether or not they have since ended. */
  admitted: Set<Id>;
  declined: Set<Id>;
  /** The invites that stand, each with the acts that closed it. */
  invites: Map<Node<'invite'>, Node[]>;
}

/**
 * Decides who was let in. A member's closing counts only if that member was let in, which closings in
 * turn decide. So the closings are narrowed to those whose authors survive them, ending on the side
 * that keeps a closing in doubt: a doubtful join then waits for an admin, and gets no key.
 */
export function resolveAdmission(nodes: readonly Node[], authority: Authority): Admission {
  const admit = admitter(nodes, authority);
  const closings = ofKind(nodes, 'close', 'recover').filter(
    (act) => authority.rankOf(act) === MEMBER && !authority.isCut(act),
  );
  let counted: Node[] = [];
  let admission = admit(counted);
  const candidates = closings.filter((closing) => admission.admitted.has(closing.seat));
  for (let round = 0; round < 3; round++) {
    const next = candidates.filter((closing) => admission.admitted.has(closing.seat));
    if (next.length === counted.length && next.every((closing, index) => closing === counted[index])) break;
    counted = next;
    admission = admit(counted);
  }
  turnAwayOldKeys(nodes, admission, authority);
  return admission;
}

/**
 * Once someone is in by recovered keys, their earlier keys bring nobody in under that address. The invites of such a
 * seat end, or each new key would be sealed to them. Joins by those stand: otherwise an inviter could expel people by
 * turning their own seat away.
 */
function turnAwayOldKeys(
  nodes: readonly Node[],
  { admitted, declined, invites }: Admission,
  { ranks, recoveries }: Authority,
): void {
  const seats = ofKind(nodes, 'found', 'join').filter(({ id }) => admitted.has(id));
  for (const newer of seats.filter(({ record }) => record.generation > 0)) {
    for (const older of seats) {
      const stale = older.record.generation < newer.record.generation && !precedes(older, newer);
      const settled = ranks.grants.has(older.id) || recoveries.after(older).some(({ seat }) => seat === older.id);
      if (!stale || settled || addressOf(older) !== addressOf(newer) || !admitted.delete(older.id)) continue;
      declined.add(older.id);
      for (const [invite, closers] of invites) if (invite.seat === older.id) closers.push(newer);
    }
  }
}

function admitter(nodes: readonly Node[], authority: Authority): (memberClosings: Node[]) => Admission {
  const { rankedActs, ranks } = authority;
  const joins = groupBy(ofKind(nodes, 'join'), (join) => join.act.invite);
  const rules = ofKind(rankedActs, 'invite-rule');
  const restrictions = rules.filter((rule) => rule.act.who === 'admins');
  const closeAll = [
    ...[...ranks.removals.values()].flat(),
    ...authority.recoveries.all.filter((recovery) => authority.rankOf(recovery) > MEMBER),
    ...ofKind(rankedActs, 'end').filter((end) => authority.rankOf(end) === OWNER),
  ];
  const answers = [...groupBy(ofKind(rankedActs, 'answer'), (answer) => answer.act.seat)];
  const approved = answers.filter(([, given]) => isApproved(given, authority)).map(([seat]) => seat);

  return (memberClosings) => {
    const closings = groupBy(ofKind([...rankedActs, ...memberClosings], 'close'), (closing) => closing.act.invite);
    // A thief may know any code.
    const sweeping = [...closeAll, ...ofKind(memberClosings, 'recover')];
    // Whoever was given a rank was let in by the owner.
    const admitted = new Set([(nodes[0] as Node).id, ...ranks.grants.keys(), ...approved]);
    const invites: Admission['invites'] = new Map();
    for (const invite of ofKind(nodes, 'invite')) {
      if (!admitted.has(invite.seat)) continue;
      const byMember = authority.rankOf(invite) === MEMBER;
      const rule = authority.prevailing(rules.filter((other) => precedes(other, invite)));
      if (byMember && rule?.act.who === 'admins') continue;
      // An invite that raced its author's removal is closed by that removal, like any other.
      const exits = [
        ...(ranks.removals.get(invite.seat) ?? []),
        ...(authority.leaves.get(invite.seat) ?? []),
        ...authority.recoveries.after(invite),
      ];
      if (exits.some((exit) => precedes(exit, invite))) continue;

      const closers = [
        ...(closings.get(invite.id) ?? []).filter((closing) => mayClose(closing, invite, authority)),
        ...[...sweeping, ...(byMember ? restrictions : [])].filter(
          (closer) => isKind(closer, 'end') || !authority.recoveries.kin(closer).some((one) => precedes(one, invite)),
        ),
      ].sort(compareNodes);
      invites.set(invite, closers);
      for (const join of keptJoins(invite, joins.get(invite.id) ?? [], closers, authority)) admitted.add(join.id);
    }
    const declined = new Set(answers.map(([seat]) => seat).filter((seat) => !admitted.has(seat)));
    return { admitted, declined, invites };
  };
}

/** An approval stands unless a refusal of the same or a higher rank raced it. Undoing it takes a removal. */
function isApproved(answers: readonly Node<'answer'>[], authority: Authority): boolean {
  const races = (refusal: Node, approval: Node): boolean =>
    !precedes(refusal, approval) &&
    !precedes(approval, refusal) &&
    authority.rankOf(refusal) >= authority.rankOf(approval);
  const refusals = answers.filter(({ act }) => !act.approve);
  return answers.some((answer) => answer.act.approve && !refusals.some((refusal) => races(refusal, answer)));
}

/** No clock decides validity, so any member's word that an invite has run out is taken. */
function mayClose(closing: Node<'close'>, invite: Node<'invite'>, authority: Authority): boolean {
  if (authority.rankOf(closing) >= ADMIN || closing.seat === invite.seat) return true;
  const { reason } = closing.act;
  return reason === 'expired' ? invite.act.expires !== null : reason === 'used' && invite.act.uses !== null;
}

function keptJoins(invite: Node<'invite'>, joins: Node[], closers: Node[], authority: Authority): Node[] {
  // Only the two can join a pair. If a closing counted against that, one could expel the other by back-dating it.
  if (authority.pair) return joins;
  if (!invite.act.sealingKey) return [];
  const settledAgainst = (join: Node, closer: Node): boolean =>
    authority.rankedActs.some(
      (act) => authority.rankOf(act) > authority.rankOf(closer) && precedes(join, act) && !precedes(closer, act),
    );
  const kept = joins.filter((join) =>
    closers.every(
      (closer) => authority.recoveries.kin(closer).some((one) => precedes(join, one)) || settledAgainst(join, closer),
    ),
  );
  const { uses } = invite.act;
  if (uses === null || kept.length <= uses) return kept;

  // The joins that the owner saw first win, then an admin's, so that back-dating one displaces nobody settled.
  const firstSeen = (join: Node, rank: Rank): number => {
    const index = authority.rankedActs.findIndex((act) => authority.rankOf(act) === rank && precedes(join, act));
    return index === -1 ? authority.rankedActs.length : index;
  };
  return kept
    .map((join) => ({ join, byOwner: firstSeen(join, OWNER), byAdmin: firstSeen(join, ADMIN) }))
    .sort((a, b) => a.byOwner - b.byOwner || a.byAdmin - b.byAdmin || compareNodes(a.join, b.join))
    .slice(0, uses)
    .map(({ join }) => join);
}
