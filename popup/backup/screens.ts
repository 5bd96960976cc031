import type { Screens } from '../screens/screen.ts';

export const BACKUP_SCREENS: Screens = {};
