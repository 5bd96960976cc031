import type { JSX } from 'preact';
import type { AppView, MemberView, Presence } from '../../core/api/views.ts';
import { liveApp } from '../state/app.ts';
import { useSetting } from '../state/use-setting.ts';
import { type MessageKey, t } from '../text/t.ts';
import { Select } from '../ui/choices.tsx';
import { Problem } from '../ui/form.tsx';
import { ask } from '../worker/connection.ts';

const WORDS: Record<Presence | 'offline', MessageKey> = {
  online: 'presenceOnline',
  away: 'presenceAway',
  busy: 'presenceBusy',
  invisible: 'presenceInvisible',
  offline: 'presenceOffline',
};

const CHOICES: Presence[] = ['online', 'away', 'busy', 'invisible'];

export function PresenceChoice({ app }: { app: AppView }): JSX.Element {
  const { value, problem, choose } = useSetting(app.presence, (presence) =>
    ask('setPresence', { presence }).then(liveApp.refresh),
  );
  const options = CHOICES.map((choice) => ({ value: choice, label: t(WORDS[choice]) }));
  return (
    <div class="field">
      <Select label={t('yourStatus')} value={value} options={options} onChange={choose} />
      <p class="hint" aria-live="polite">
        {t(value === 'invisible' ? 'invisibleHint' : 'yourStatusHint')}
      </p>
      <Problem text={problem} />
    </div>
  );
}

export function MemberPresence({ member }: { member: MemberView }): JSX.Element {
  const presence = (member.me && liveApp.value.value?.presence) || member.presence;
  return (
    <span class={`state ${presence}`}>
      {t(WORDS[presence])}
      {member.linked && ` · ${t('directLink')}`}
    </span>
  );
}
