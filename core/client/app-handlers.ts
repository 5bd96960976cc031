import type { APP_REQUESTS } from '../api/app.ts';
import type { AppView, GroupSummary } from '../api/views.ts';
import { RELAYS } from '../devices/topics.ts';
import { failsWith } from '../errors.ts';
import { writeAddress } from '../identity/record.ts';
import { checkRelay } from '../nostr/read-back.ts';
import { normalizeRelayList, normalizeRelayUrl } from '../nostr/relay-url.ts';
import { normalizeIceServer } from '../peers/ice-server.ts';
import { unlessDamaged } from '../storage/damage.ts';
import { ownRelays, type Settings } from './account.ts';
import { viewOf } from './acting.ts';
import { damagedSummary, summaryOf } from './group-summary.ts';
import type { Groups } from './groups.ts';
import type { HandlersFor, Services } from './services.ts';

/** One damaged group must not take the others with it. */
async function listGroups(groups: Groups): Promise<GroupSummary[]> {
  const listed = await Promise.all(
    groups.all.map((sync) =>
      viewOf(groups, sync.group.id, async (replica) => [
        { summary: await summaryOf(replica, sync), activeAt: replica.state.activeAt },
      ])
        .catch((error) => unlessDamaged(error) ?? [{ summary: damagedSummary(sync.group.id), activeAt: 0 }])
        // It is being deleted.
        .catch((error) => (failsWith(error, 'unknown-group') ? [] : Promise.reject(error))),
    ),
  );
  return listed
    .flat()
    .sort((a, b) => b.activeAt - a.activeAt)
    .map(({ summary }) => summary);
}

export function appHandlers(services: Services): HandlersFor<keyof typeof APP_REQUESTS> {
  const { host, account, groups, devices, pool, isStorageFull, notify } = services;
  const settle = async (changes: Partial<Settings>): Promise<null> => {
    await account.update(changes);
    notify(null);
    return null;
  };
  const prefer = async (changes: Partial<Settings>): Promise<null> => {
    await settle(changes);
    for (const sync of groups.all) sync.touched();
    return null;
  };

  return {
    async app(): Promise<AppView> {
      const listed = await listGroups(groups);
      const { identity, settings } = account;
      return {
        me: identity && settings.name ? { address: writeAddress(identity.address), name: settings.name } : null,
        groups: listed,
        requests: services.inbox.waiting.length,
        relays: ownRelays(services),
        defaultRelays: [...host.defaultRelays],
        ...groups.preferences,
        iceServers: [...groups.preferences.iceServers],
        defaultIceServers: [...host.defaultIceServers],
        lastGroup: listed.some(({ id }) => id === settings.lastGroup) ? settings.lastGroup : null,
        phrase: !identity?.phrase ? 'saved' : (settings.remindAt ?? 0) <= host.clock.now() ? 'remind' : 'unsaved',
        storageFull: isStorageFull(),
      };
    },
    setRelays: async (params) => {
      const urls = normalizeRelayList(params.relays);
      const chosen = urls.join() === host.defaultRelays.join() ? null : urls;
      await devices.share(RELAYS, chosen);
      return settle({ relays: chosen, homeRelays: [] });
    },
    setPresence: ({ presence }) => prefer({ presence }),
    setDirectLinks: ({ enabled }) => prefer({ directLinks: enabled }),
    setIceServers: async ({ servers }) => {
      const checked = servers.map(normalizeIceServer);
      return prefer({
        iceServers: JSON.stringify(checked) === JSON.stringify(host.defaultIceServers) ? null : checked,
      });
    },
    checkRelay: async ({ url }) => checkRelay(pool, host, normalizeRelayUrl(url)),
  };
}
