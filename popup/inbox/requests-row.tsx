import { ChevronRight, Inbox } from 'lucide-preact';
import type { JSX } from 'preact';
import type { AppView } from '../../core/api/views.ts';
import { routeHash } from '../state/route.ts';
import { plural } from '../text/t.ts';
import { REQUESTS } from './routes.ts';

export function RequestsRow({ app }: { app: AppView }): JSX.Element | null {
  if (app.requests === 0) return null;
  return (
    <a class="row requests-row" href={routeHash(REQUESTS)}>
      <Inbox />
      <span class="lines">{plural('inboxWaiting', app.requests)}</span>
      <ChevronRight />
    </a>
  );
}
