import type { Screens } from '../screens/screen.ts';
import { LockSettings } from './settings.tsx';

export const LOCK_SCREENS: Screens = { lock: LockSettings };
