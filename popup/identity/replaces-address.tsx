import type { JSX } from 'preact';
import type { AppView } from '../../core/api/views.ts';
import { t } from '../text/t.ts';
import { Notice } from '../ui/notice.tsx';

/** A browser with groups refuses another address, so there is nothing to warn of there. */
export function ReplacesAddress({ app }: { app: AppView }): JSX.Element | null {
  return app.me && app.groups.length === 0 ? <Notice tone="warning" text={t('restoreReplaces')} /> : null;
}
