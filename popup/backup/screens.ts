import { h } from 'preact';
import type { Screens } from '../screens/screen.ts';
import { MakeBackup } from './make.tsx';
import { RestoreBackup } from './restore.tsx';
import { sweepScratch } from './scratch.ts';
import './backup.css';

export const BACKUP_SCREENS: Screens = {
  backup: ({ app, part }) => h(part === 'restore' ? RestoreBackup : MakeBackup, { app }),
};

// A tab that was closed could not tidy up after itself. If this fails, the next start tries again.
sweepScratch().catch(() => undefined);
