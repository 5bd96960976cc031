import type { Screens } from '../screens/screen.ts';

export const LOCK_SCREENS: Screens = {};
