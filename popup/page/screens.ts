import type { Screens } from '../screens/screen.ts';
import { PageScreen } from './page-screen.tsx';

export const PAGE_SCREENS: Screens = { page: PageScreen };
