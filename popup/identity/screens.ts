import type { Screens } from '../screens/screen.ts';
import { DevicesScreen } from './devices.tsx';
import { LinkThisBrowser } from './link-new.tsx';
import { PhraseScreen } from './phrase.tsx';
import { RecoverScreen } from './recover.tsx';
import './identity.css';

export const IDENTITY_SCREENS: Screens = {
  phrase: PhraseScreen,
  recover: RecoverScreen,
  devices: DevicesScreen,
  link: LinkThisBrowser,
};
