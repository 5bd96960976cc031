import type { GroupView } from '../../core/api/views.ts';
import { ask } from '../worker/connection.ts';
import { Draft } from './draft.ts';

/** Drafts outlive their field, so that messages still go out in order after the user has moved on. */
const drafts = new Map<string, Draft>();

export function draftOf(group: GroupView): Draft {
  const known = drafts.get(group.id);
  void known?.catchUp();
  const draft = known ?? new Draft(ask, group.id, group.draft);
  drafts.set(group.id, draft);
  return draft;
}

export function forgetDraft(group: string): void {
  drafts.delete(group);
}
