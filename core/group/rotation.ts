import { idBytes } from '../codec.ts';
import { rightfulHolders, sameHolders } from '../keys/holders.ts';
import { commitmentOf, type EpochKey, wrapKeys } from '../keys/keyring.ts';
import { leadsTo } from '../roster/graph.ts';
import { type Roster, resolveRoster } from '../roster/roster.ts';
import { appendAct } from './author.ts';
import type { Replica } from './replica.ts';

export const rootKeys = (replica: Replica): EpochKey[] =>
  replica.roots.map((epoch) => replica.keyring.of(epoch) as EpochKey);

/** A root that does not qualify is one that some rightful holder may lack, and a rotation gives it to all. */
export const isRotationDue = (replica: Replica): boolean =>
  !replica.sendingKey || replica.roots.some((root) => !replica.qualifying.includes(root));

/** Makes a new key for exactly the present roster. Its seals are made when the entry is published. */
export async function rotate(replica: Replica): Promise<void> {
  const { random } = replica.env;
  const secret = random(32);
  const earlier = rootKeys(replica);
  replica.keyring.add(secret, true);

  // Others judge the key by the roster at its heads. Where void entries tip that roster, they must be among them.
  const { nodes } = replica.graph;
  const seen = nodes.filter((node) => leadsTo(node, replica.frontier));
  const agrees =
    seen.length === nodes.length ||
    sameHolders(
      rightfulHolders(resolveRoster(seen, replica.state.handOvers)),
      rightfulHolders(replica.roster as Roster),
    );
  const commitment = idBytes(commitmentOf(secret));
  await appendAct(
    replica,
    ({ device }) => ({ kind: 'epoch', commitment, opens: wrapKeys(secret, earlier, device, random) }),
    agrees ? [] : nodes,
  );
}

export async function rotateIfDue(replica: Replica): Promise<void> {
  if (isRotationDue(replica)) await rotate(replica);
}
