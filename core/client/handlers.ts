import { APPROVALS_REQUESTS } from '../api/approvals.ts';
import { BACKUP_REQUESTS } from '../api/backup.ts';
import { IDENTITY_REQUESTS } from '../api/identity.ts';
import { KEYCHAIN_REQUESTS } from '../api/keychain.ts';
import { NAMES_REQUESTS } from '../api/names.ts';
import { PAGES_REQUESTS } from '../api/pages.ts';
import { POLLS_REQUESTS } from '../api/polls.ts';
import type { RequestName } from '../api/requests.ts';
import { SEARCH_REQUESTS } from '../api/search.ts';
import { SIGNED_REQUESTS } from '../api/signed.ts';
import { alertsHandlers } from './alerts-handlers.ts';
import { appHandlers } from './app-handlers.ts';
import { approvalsHandlers } from './approvals-handlers.ts';
import { backupHandlers } from './backup-handlers.ts';
import { chatHandlers } from './chat-handlers.ts';
import { feedsHandlers } from './feeds-handlers.ts';
import { filesHandlers } from './files-handlers.ts';
import { groupHandlers } from './group-handlers.ts';
import { identityHandlers } from './identity-handlers.ts';
import { inboxHandlers } from './inbox-handlers.ts';
import { keychainHandlers } from './keychain-handlers.ts';
import { namesHandlers } from './names-handlers.ts';
import { nodesHandlers } from './nodes-handlers.ts';
import { pagesHandlers } from './pages-handlers.ts';
import { peopleHandlers } from './people-handlers.ts';
import { pollsHandlers } from './polls-handlers.ts';
import { searchHandlers } from './search-handlers.ts';
import type { Handlers, HandlersFor, Services } from './services.ts';
import { signedHandlers } from './signed-handlers.ts';
import { tollsHandlers } from './tolls-handlers.ts';
import { workspaceHandlers } from './workspace-handlers.ts';

/** Makes an area's handlers at its first request, so that a worker can start without their code. */
function whenAsked<Names extends RequestName>(
  requests: Record<Names, unknown>,
  make: () => HandlersFor<Names>,
): HandlersFor<Names> {
  let made: HandlersFor<Names> | undefined;
  const handlerOf =
    (name: Names): HandlersFor<Names>[Names] =>
    (params) => {
      made ??= make();
      return made[name](params);
    };
  return Object.fromEntries((Object.keys(requests) as Names[]).map((name) => [name, handlerOf(name)])) as never;
}

export function createHandlers(services: Services): Handlers {
  return {
    ...appHandlers(services),
    ...groupHandlers(services),
    ...chatHandlers(services),
    ...filesHandlers(services),
    ...inboxHandlers(services),
    ...whenAsked(SEARCH_REQUESTS, () => searchHandlers(services)),
    ...alertsHandlers(services),
    ...peopleHandlers(services),
    ...nodesHandlers(services),
    ...whenAsked(PAGES_REQUESTS, () => pagesHandlers(services)),
    ...workspaceHandlers(services),
    ...whenAsked(POLLS_REQUESTS, () => pollsHandlers(services)),
    ...whenAsked(APPROVALS_REQUESTS, () => approvalsHandlers(services)),
    ...feedsHandlers(services),
    ...whenAsked(NAMES_REQUESTS, () => namesHandlers(services)),
    ...tollsHandlers(services),
    ...whenAsked(KEYCHAIN_REQUESTS, () => keychainHandlers(services)),
    ...whenAsked(SIGNED_REQUESTS, () => signedHandlers(services)),
    ...whenAsked(BACKUP_REQUESTS, () => backupHandlers(services)),
    ...whenAsked(IDENTITY_REQUESTS, () => identityHandlers(services)),
  };
}
