import type { JSX } from 'preact';
import type { AppView } from '../../core/api/views.ts';
import type { PlainScreen } from '../state/route.ts';

export interface ScreenProps {
  app: AppView;
  part: string | undefined;
}

export type Screens = Partial<Record<PlainScreen, (props: ScreenProps) => JSX.Element>>;
