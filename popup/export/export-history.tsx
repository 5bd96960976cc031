import { Download } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import browser from 'webextension-polyfill';
import type { GroupView } from '../../core/api/views.ts';
import { inTab } from '../state/navigation.ts';
import { t } from '../text/t.ts';
import { ActionRow } from '../ui/button.tsx';
import { ExportDialog } from './export-dialog.tsx';

const ASKS_FOR_EXPORT = '?tab&export';

/** A popup closes at a click outside it, or when the browser asks where to save, and the file would go with it. */
async function continueInTab(): Promise<void> {
  await browser.tabs.create({ url: browser.runtime.getURL(`popup/index.html${ASKS_FOR_EXPORT}${location.hash}`) });
  window.close();
}

export function ExportHistory({ group }: { group: GroupView }): JSX.Element {
  const [open, setOpen] = useState(false);
  useEffect(() => {
    if (location.search !== ASKS_FOR_EXPORT) return;
    history.replaceState(null, '', `?tab${location.hash}`);
    setOpen(true);
  }, []);
  return (
    <>
      <div class="card">
        <ActionRow icon={Download} label={t('historyExport')} onClick={inTab ? () => setOpen(true) : continueInTab} />
      </div>
      {open && <ExportDialog group={group} onClose={() => setOpen(false)} />}
    </>
  );
}
