import type { Screens } from '../screens/screen.ts';

export const KEY_SCREENS: Screens = {};
