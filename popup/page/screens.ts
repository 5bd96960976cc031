import type { Screens } from '../screens/screen.ts';

export const PAGE_SCREENS: Screens = {};
