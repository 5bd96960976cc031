import type { ChannelView } from '../../core/api/chat.ts';
import { locale, t } from '../text/t.ts';

export function channelName({ id, name }: Pick<ChannelView, 'id' | 'name'>): string {
  return name || t(id ? 'channelUnnamed' : 'channelMain');
}

/** The main channel, whose name is empty, comes first. */
export function inOrder(channels: readonly ChannelView[]): ChannelView[] {
  const { compare } = new Intl.Collator(locale);
  return channels.toSorted((a, b) => Number(a.archived) - Number(b.archived) || compare(a.name, b.name));
}
