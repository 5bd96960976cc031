import type { Screens } from '../screens/screen.ts';
import { Storage } from './storage.tsx';
import './files.css';

export const FILE_SCREENS: Screens = { storage: Storage };
