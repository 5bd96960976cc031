import type { Screens } from '../screens/screen.ts';
import { SearchScreen } from './search-screen.tsx';
import './search.css';

export const SEARCH_SCREENS: Screens = { search: SearchScreen };
