import type { Screens } from '../screens/screen.ts';

export const FILE_SCREENS: Screens = {};
