import { KeyRound, X } from 'lucide-preact';
import type { JSX } from 'preact';
import type { AppView } from '../../core/api/views.ts';
import { navigate } from '../state/navigation.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Notice } from '../ui/notice.tsx';
import { ask } from '../worker/connection.ts';

export function PhraseReminder({ app }: { app: AppView }): JSX.Element | null {
  const { run } = useAction();
  if (app.phrase !== 'remind' || app.groups.length === 0) return null;
  return (
    <Notice icon={KeyRound} text={t('phraseReminder')}>
      <Button look="quiet" small label={t('phraseReminderLabel')} onClick={() => navigate({ screen: 'phrase' })}>
        {t('phraseReminderVerb')}
      </Button>
      <IconButton icon={X} label={t('remindLater')} onClick={() => run(() => ask('remindLater', {}))} />
    </Notice>
  );
}
