import type { Screens } from '../screens/screen.ts';

export const INBOX_SCREENS: Screens = {};
