import type { Screens } from '../screens/screen.ts';

export const SEARCH_SCREENS: Screens = {};
