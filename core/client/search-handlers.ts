import type { Hit, ListedChannel, SEARCH_REQUESTS } from '../api/search.ts';
import { listChannels } from '../chat/channels.ts';
import { readingOf } from '../chat/unread.ts';
import type { Replica } from '../group/replica.ts';
import { hitAt } from '../search/hit.ts';
import { wordsOf } from '../search/words.ts';
import { unlessDamaged } from '../storage/damage.ts';
import type { HandlersFor, Services } from './services.ts';

async function channelsOf(replica: Replica): Promise<ListedChannel[]> {
  return (await listChannels(replica)).map((channel) => {
    const { unread, mentions } = readingOf(replica, channel.id);
    return { group: replica.group, ...channel, unread: unread.length, mentions: mentions.length };
  });
}

export function searchHandlers({ groups, sifter }: Services): HandlersFor<keyof typeof SEARCH_REQUESTS> {
  return {
    search: (params) => sifter.search(params),
    async recheckHits({ query, hits }) {
      const terms = wordsOf(query);
      const kept: Hit[] = [];
      for (const { group, ...ref } of hits) {
        const hit = await groups
          .find(group)
          ?.group.read((replica) => hitAt(replica, ref, terms))
          .catch(unlessDamaged);
        if (hit) kept.push(hit);
      }
      return kept;
    },
    async allChannels() {
      const lists = await Promise.all(groups.all.map(({ group }) => group.read(channelsOf).catch(unlessDamaged)));
      return lists.flatMap((channels) => channels ?? []);
    },
  };
}
