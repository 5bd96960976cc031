import type { Screens } from '../screens/screen.ts';

export const SIGNED_SCREENS: Screens = {};
