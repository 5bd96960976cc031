import { hexToBytes } from '@noble/hashes/utils.js';
import { base64 } from '@scure/base';
import type { NODES_REQUESTS } from '../api/nodes.ts';
import { appendContent } from '../group/author.ts';
import { requireRank, requireRuleMaker } from '../group/standing.ts';
import { listNodes } from '../nodes/catalogue.ts';
import { dueNodes } from '../nodes/folding.ts';
import { findRecord, setDue } from '../nodes/records.ts';
import { prepareRestoring } from '../nodes/restoring.ts';
import { actIn, viewOf } from './acting.ts';
import type { HandlersFor, Services } from './services.ts';

export function nodesHandlers({ groups, host, nodes }: Services): HandlersFor<keyof typeof NODES_REQUESTS> {
  return {
    nodes: ({ group }) =>
      viewOf(groups, group, async (replica) => ({
        ...(await listNodes(replica)),
        reading: (await dueNodes(replica)).length > 0,
      })),
    readNode: (params) => nodes.read(params),
    saveNode: ({ group, node, doc, replaces, session, updates }) =>
      actIn(groups, group, async (replica) => {
        if (replaces === undefined) requireRank(replica);
        else requireRuleMaker(replica);
        for (const [index, update] of updates.entries()) {
          const begins = index === 0 ? (replaces ?? null) : null;
          const content = { node, doc, replaces: begins, session: hexToBytes(session), update: base64.decode(update) };
          await appendContent(replica, { kind: 'node', ...content });
        }
      }),
    async retryNode({ group, node }) {
      await actIn(groups, group, async (replica) => {
        if ((await findRecord(replica, node))?.damaged) await setDue(replica, node, null);
      });
      await nodes.fold(groups.get(group).group, node);
      return null;
    },
    salvageNode: (params) => prepareRestoring(groups.get(params.group).group, host.sandbox, params),
  };
}
