import type { ListedChannel } from '../../core/api/search.ts';
import type { GroupSummary } from '../../core/api/views.ts';
import { groupBy } from '../../core/collections.ts';
import { fold, matches, wordsOf } from '../../core/search/words.ts';
import { channelName } from '../channels/names.ts';
import { groupName } from '../text/groups.ts';

const MAX_PLACES = 50;

/** A group, a private conversation, or one channel of a group that has several. */
export interface Place {
  group: GroupSummary;
  channel?: string;
  name: string;
  unread: number;
  mentions: number;
}

function placesIn(group: GroupSummary, channels: readonly ListedChannel[], typed: boolean): Place[] {
  const { unread, mentions } = group;
  const listed = channels.length > 1 ? channels.filter(({ archived }) => typed || !archived) : [];
  return [
    { group, name: groupName(group), unread, mentions },
    ...listed.map((channel) => ({ ...channel, group, channel: channel.id, name: channelName(channel) })),
  ];
}

/** Unread first, then those whose own name fits, then in the order of `groups`. A channel also answers to its group's name. */
export function findPlaces(
  groups: readonly GroupSummary[],
  channels: readonly ListedChannel[],
  query: string,
): Place[] {
  const terms = wordsOf(query);
  const typed = fold(query.trim());
  const fits = (name: string): boolean => fold(name).includes(typed) || (terms.length > 0 && matches(name, terms));
  const rank = ({ unread, name }: Place): number => (unread > 0 ? 0 : 2) + (fits(name) ? 0 : 1);
  const byGroup = groupBy(channels, ({ group }) => group);
  return groups
    .flatMap((group) => placesIn(group, byGroup.get(group.id) ?? [], typed !== ''))
    .filter(({ group, channel, name }) => fits(channel === undefined ? name : `${groupName(group)} ${name}`))
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MAX_PLACES);
}
