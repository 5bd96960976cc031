import type { Screens } from '../screens/screen.ts';
import { KeysScreen } from './keys-screen.tsx';

export const KEY_SCREENS: Screens = { keys: KeysScreen };
