import { RotateCcw } from 'lucide-preact';
import type { JSX } from 'preact';
import type { AppView } from '../../core/api/views.ts';
import { liveApp } from '../state/app.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Problem } from '../ui/form.tsx';
import { ask } from '../worker/connection.ts';
import { RelayEditor } from './relay-editor.tsx';

async function save(relays: string[]): Promise<void> {
  await ask('setRelays', { relays });
  await liveApp.refresh();
}

/** The relays that groups made from now on will use. */
export function DefaultRelays({ app }: { app: AppView }): JSX.Element {
  const { run, problem } = useAction();
  return (
    <>
      <RelayEditor urls={app.relays} save={save} />
      {app.relays.join() !== app.defaultRelays.join() && (
        <Button small icon={RotateCcw} onClick={() => run(() => save(app.defaultRelays))}>
          {t('resetRelays')}
        </Button>
      )}
      <Problem text={problem} />
    </>
  );
}
