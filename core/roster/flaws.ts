import { type Id, idBytes } from '../codec.ts';
import { verify } from '../crypto/signature.ts';
import { recordHash } from '../identity/record.ts';
import { isSignedBy } from '../log/entry.ts';
import { type ActKind, certifiedBytes, handedBytes, provedBytes } from './acts.ts';
import { isKind, type Node, precedes, type RosterGraph } from './graph.ts';

export type Flaw =
  | 'misplaced'
  | 'unknown-device'
  | 'unknown-target'
  | 'bad-signature'
  | 'bad-certificate'
  | 'bad-proof'
  | 'bad-phrase-signature';

/**
 * What keeps an entry out of the graph for good, whatever else arrives. The caller has checked the
 * signature of every entry but a log's first, which brings its own key.
 */
export function findFlaw(node: Node, graph: RosterGraph, group: Id): Flaw | undefined {
  const earlier = <Kind extends ActKind>(id: Id, ...kinds: Kind[]): Node<Kind> | undefined => {
    const other = graph.get(id);
    return isKind(other, ...kinds) && precedes(other, node) ? other : undefined;
  };
  const { act, entry } = node;
  const introduces = act.kind === 'found' || act.kind === 'join' || act.kind === 'device';
  if (introduces !== (entry.seq === 0) || (act.kind === 'found') !== (node.id === group)) return 'misplaced';

  if (introduces) {
    const seat = act.kind === 'device' ? act.seat : null;
    const record = act.kind === 'device' ? earlier(act.seat, 'found', 'join')?.act.record : act.record;
    if (!record) return 'unknown-target';
    if (!isSignedBy(entry, act.deviceKey)) return 'bad-signature';
    const certified = certifiedBytes(act.kind === 'found' ? null : group, seat, act.deviceKey);
    if (!verify('device-certificate', certified, act.certificate, record.signingKey)) return 'bad-certificate';
  } else if (!earlier(entry.device, 'found', 'join', 'device')) return 'unknown-device';

  if ('seat' in act && !earlier(act.seat, 'found', 'join')) return 'unknown-target';
  if ('invite' in act) {
    const invite = earlier(act.invite, 'invite');
    if (!invite) return 'unknown-target';
    if (act.kind === 'join') {
      const proved = provedBytes(invite.id, recordHash(act.record), act.deviceKey);
      if (!verify('invite-proof', proved, act.proof, idBytes(invite.act.proofKey))) return 'bad-proof';
    }
  }
  if (act.kind === 'hand-over') {
    const key = earlier(node.seat, 'found', 'join')?.act.record.phraseKey;
    const handed = handedBytes(group, act.seat, entry);
    if (!key || !verify('hand-over', handed, act.phraseSignature, key)) return 'bad-phrase-signature';
  }
  return undefined;
}
