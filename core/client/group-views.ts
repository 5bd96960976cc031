import { base64urlnopad } from '@scure/base';
import type { ChannelView } from '../api/chat.ts';
import type { GroupSummary, GroupView, JoinRequestView, MemberView, Role } from '../api/views.ts';
import { listChannels } from '../chat/channels.ts';
import { readDraft } from '../chat/drafts.ts';
import { type People, peopleOf } from '../chat/people.ts';
import { readingOf } from '../chat/unread.ts';
import type { Id } from '../codec.ts';
import { mayInvite } from '../group/invites.ts';
import type { Replica } from '../group/replica.ts';
import { canWrite } from '../group/standing.ts';
import { isKind, precedes } from '../roster/graph.ts';
import { ADMIN, MEMBER } from '../roster/ranks.ts';
import { members, type Roster, recordOf, type Seat } from '../roster/roster.ts';
import type { GroupSync } from '../sync/group-sync.ts';
import { countMissing } from '../sync/have.ts';
import { summaryOf } from './group-summary.ts';
import { inviteViews } from './invite-views.ts';
import { isSyncing } from './message-views.ts';

const ROLES: Record<0 | 1 | 2, Role> = { 0: 'member', 1: 'admin', 2: 'owner' };
const MAX_REQUESTS = 200;

function isRecoveryNews({ state, graph, seat: own }: Replica, seat: Seat): boolean {
  const [keys] = seat.keys;
  const entered = graph.get(state.ownLogs[0] as Id);
  if (!isKind(keys, 'recover') || seat.id === own?.id || (entered && precedes(keys, entered))) return false;
  return (state.noted[seat.id] ?? 0) < keys.record.generation;
}

function memberViews(replica: Replica, roster: Roster, { peers }: GroupSync, people: People): MemberView[] {
  return members(roster).map((seat) => ({
    ...people(seat),
    id: seat.id,
    role: ROLES[seat.rank],
    me: seat.id === replica.seat?.id,
    presence: seat.id === replica.seat?.id ? peers.status : peers.statusOf(seat.devices),
    linked: seat.devices.some((device) => peers.isLinked(device)),
    forked: seat.devices.some((device) => (replica.logs.info(device)?.forks.length ?? 0) > 0),
    recovered: isRecoveryNews(replica, seat),
    signingKey: base64urlnopad.encode(recordOf(seat).signingKey),
  }));
}

function requestViews(roster: Roster, people: People): JoinRequestView[] {
  const pending = [...roster.seats.values()].filter(({ status }) => status === 'pending').slice(-MAX_REQUESTS);
  return pending.map((seat) => {
    const invite = isKind(seat.node, 'join') ? roster.invites.get(seat.node.act.invite) : undefined;
    return { ...people(seat), id: seat.id, late: invite?.node.act.sealingKey !== null };
  });
}

async function channelViews(replica: Replica): Promise<ChannelView[]> {
  const views: ChannelView[] = [];
  for (const channel of await listChannels(replica)) {
    const { unread, mentions } = readingOf(replica, channel.id);
    views.push({
      ...channel,
      unread: unread.length,
      mentions: mentions.length,
      firstUnread: unread.toSorted()[0] ?? null,
      alerts: replica.state.alerts[channel.id] ?? null,
      draft: await readDraft(replica, channel.id),
    });
  }
  return views;
}

export function emptyView(summary: GroupSummary): GroupView {
  return {
    ...summary,
    description: '',
    profileDamaged: false,
    role: 'member',
    members: [],
    requests: [],
    invites: [],
    whoMayInvite: 'everyone',
    canInvite: false,
    ownerDisputed: false,
    relays: [],
    connection: 'offline',
    directLinks: true,
    recoveryWaits: false,
    syncing: false,
    missing: 0,
    draft: '',
    channels: [],
    typing: [],
    lifetime: null,
    look: null,
  };
}

function connectionOf({ peers, relays: { links, chosen } }: GroupSync): GroupView['connection'] {
  if (peers.linked) return 'direct';
  if (links.some(({ serving }) => serving)) return 'relay';
  if (!chosen || links.some(({ health }) => health.state === 'connecting')) return 'connecting';
  return links.some(({ open }) => open) ? 'refused' : 'offline';
}

export async function groupView(replica: Replica, sync: GroupSync): Promise<GroupView> {
  const { roster, seat, state } = replica;
  const health = sync.relays.links.map((link) => link.health);
  const syncing = isSyncing(replica, sync);
  const [summary, draft, channels] = await Promise.all([
    summaryOf(replica, sync),
    readDraft(replica),
    channelViews(replica),
  ]);
  const view: GroupView = {
    ...emptyView(summary),
    description: state.profile.description,
    profileDamaged: state.profile.damaged,
    relays: health,
    directLinks: state.directLinks,
    connection: connectionOf(sync),
    recoveryWaits: sync.upkeep.isHoldingBack(replica),
    syncing,
    draft,
    channels,
    lifetime: roster?.lifetime ?? null,
    look: roster?.look ?? null,
  };
  if (!roster || !seat) return view;
  const member = seat.status === 'member';
  const people = await peopleOf(replica);
  return {
    ...view,
    relays: roster.relays.map(
      (url) => health.find((relay) => relay.url === url) ?? { url, state: 'connecting', detail: '' },
    ),
    role: ROLES[member ? seat.rank : MEMBER],
    members: memberViews(replica, roster, sync, people),
    requests: member && seat.rank >= ADMIN ? requestViews(roster, people) : [],
    invites: member ? inviteViews(replica, roster, sync.relays.timing, people) : [],
    typing: sync.peers.typists.all.flatMap(([device, channel]) => {
      const typist = replica.seatOf(device);
      return typist?.status === 'member' && typist.id !== seat.id ? { channel, person: people(typist) } : [];
    }),
    whoMayInvite: roster.whoMayInvite,
    canInvite: canWrite(replica) && mayInvite({ seat, roster }),
    ownerDisputed: roster.ownership.rivalled,
    missing: syncing || !member ? 0 : countMissing(replica),
  };
}
