import type { BACKUP_REQUESTS } from '../api/backup.ts';
import type { HandlersFor, Services } from './services.ts';

export function backupHandlers(_services: Services): HandlersFor<keyof typeof BACKUP_REQUESTS> {
  return {};
}
