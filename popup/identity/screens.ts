import type { Screens } from '../screens/screen.ts';

export const IDENTITY_SCREENS: Screens = {};
