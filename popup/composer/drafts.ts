import type { ChannelView } from '../../core/api/chat.ts';
import { forgetGroup } from '../state/remembered.ts';
import { ask } from '../worker/connection.ts';
import { Draft } from './draft.ts';

/** Drafts outlive their field, so that messages still go out in order after the user has moved on. */
const drafts = new Map<string, Draft>();

export function draftOf(group: string, channel: ChannelView): Draft {
  const known = drafts.get(group + channel.id);
  void known?.catchUp();
  const draft = known ?? new Draft(ask, { group, channel: channel.id }, channel.draft);
  drafts.set(group + channel.id, draft);
  return draft;
}

export function forgetDraft(group: string): void {
  for (const place of drafts.keys()) if (place.startsWith(group)) drafts.delete(place);
  forgetGroup(group);
}
