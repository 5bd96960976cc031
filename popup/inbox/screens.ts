import type { Screens } from '../screens/screen.ts';
import { InboxScreen } from './inbox-screen.tsx';
import './inbox.css';

export const INBOX_SCREENS: Screens = { inbox: InboxScreen };
