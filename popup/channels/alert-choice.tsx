import type { JSX } from 'preact';
import type { AlertLevel, ChannelView } from '../../core/api/chat.ts';
import type { GroupView } from '../../core/api/views.ts';
import { useSetting } from '../state/use-setting.ts';
import { t } from '../text/t.ts';
import { Select } from '../ui/choices.tsx';
import { Problem } from '../ui/form.tsx';
import { ask } from '../worker/connection.ts';

const LEVELS = [
  { value: 'all', label: t('alertsAll') },
  { value: 'mentions', label: t('alertsMentions') },
  { value: 'none', label: t('alertsMuted') },
] as const;

interface Props {
  group: GroupView;
  /** Without one, the choice is for the whole group. */
  channel?: ChannelView;
  refresh: () => Promise<void>;
}

export function AlertChoice({ group, channel, refresh }: Props): JSX.Element {
  const { value, problem, choose } = useSetting<AlertLevel | null>(channel ? channel.alerts : group.alerts, (level) =>
    ask('setAlerts', { group: group.id, level, ...(channel && { channel: channel.id }) }).then(refresh),
  );
  const options = channel ? [{ value: null, label: t('alertsAsGroup') }, ...LEVELS] : LEVELS;
  return (
    <>
      <Select<AlertLevel | null>
        label={t(channel ? 'alertsForChannel' : 'alertsFor')}
        value={value}
        options={options}
        onChange={choose}
      />
      <Problem text={problem} />
    </>
  );
}
