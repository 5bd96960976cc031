import type { AppView } from '../../core/api/views.ts';
import { ask } from '../worker/connection.ts';
import { type Live, live } from './live.ts';

export const liveApp: Live<AppView> = live(() => ask('app', {}));
