import { effect } from '@preact/signals';
import { channelPlace, INBOX } from '../../core/alerts/ids.ts';
import { route, shownChannel } from '../state/navigation.ts';
import { MAIN_VIEW } from '../state/route.ts';
import { tellWatched } from '../worker/connection.ts';

function openPlace(): string | null {
  const at = route.value;
  if (at?.screen === 'inbox') return INBOX;
  if (at?.screen !== 'group' || at.view !== MAIN_VIEW) return null;
  return channelPlace(at.group, shownChannel.value);
}

/** Keeps the worker told of what the user is looking at, which then needs no notification. */
export function followWatching(): void {
  function tell(): void {
    const place = openPlace();
    tellWatched(document.hasFocus() && !document.hidden ? place : null);
  }
  effect(tell);
  for (const event of ['focus', 'blur', 'visibilitychange']) addEventListener(event, tell);
}
