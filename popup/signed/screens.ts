import type { Screens } from '../screens/screen.ts';
import { SignScreen } from './sign-screen.tsx';
import { VerifyScreen } from './verify-screen.tsx';

export const SIGNED_SCREENS: Screens = { sign: SignScreen, verify: VerifyScreen };
