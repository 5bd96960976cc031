import type { ComponentType } from 'preact';
import { Conversation } from '../conversation/conversation.tsx';
import { Details } from '../details/details.tsx';
import { InviteDialog } from '../invite/invite-dialog.tsx';
import type { ViewProps } from './open-group.ts';

export interface View {
  Pane: ComponentType<ViewProps>;
  /** Shown over the pane. Views with the same pane keep its state between them. */
  Overlay?: ComponentType<ViewProps>;
}

const CHAT: View = { Pane: Conversation };

/** Every view of a group, by the last part of its route. */
const VIEWS = new Map<string, View>([
  ['chat', CHAT],
  ['invite', { Pane: Conversation, Overlay: InviteDialog }],
  ['details', { Pane: Details }],
]);

export function viewNamed(name: string): View {
  return VIEWS.get(name) ?? CHAT;
}
