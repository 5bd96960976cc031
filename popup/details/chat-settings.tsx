import { ChevronRight, Hash } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { AlertChoice } from '../channels/alert-choice.tsx';
import { ChannelDialog } from '../channels/channel-dialog.tsx';
import { channelName, inOrder } from '../channels/names.ts';
import type { ViewProps } from '../group/open-group.ts';
import { canSetRules } from '../group/rights.ts';
import { groupRoute, MAIN_VIEW, routeHash } from '../state/route.ts';
import { useSetting } from '../state/use-setting.ts';
import { duration } from '../text/durations.ts';
import { t } from '../text/t.ts';
import { Select } from '../ui/choices.tsx';
import { Problem } from '../ui/form.tsx';
import { Section } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';

const HOUR = 3600;
const LIFETIMES = [4 * 7 * 24 * HOUR, 7 * 24 * HOUR, 24 * HOUR, HOUR, 5 * 60];

function Lifetime({ group, refresh }: ViewProps): JSX.Element {
  const { value, problem, choose } = useSetting(group.lifetime, (seconds) =>
    ask('setLifetime', { group: group.id, seconds }).then(refresh),
  );
  if (!canSetRules(group)) {
    return <p class="hint">{value ? t('lifetimeIs', duration(value)) : t('lifetimeIsOff')}</p>;
  }
  const options = [...new Set([null, ...LIFETIMES, value])].map((seconds) => ({
    value: seconds,
    label: seconds ? duration(seconds) : t('lifetimeOff'),
  }));
  return (
    <>
      <Select label={t('lifetime')} value={value} options={options} onChange={choose} />
      <Problem text={problem} />
      <p class="hint">{t('lifetimeHint')}</p>
    </>
  );
}

function Channels({ group, refresh }: ViewProps): JSX.Element {
  const [openId, setOpenId] = useState<string | null>(null);
  const opened = group.channels.find(({ id }) => id === openId);
  return (
    <Section title={t('channels')}>
      <div class="card">
        {inOrder(group.channels).map((channel) => (
          <button
            key={channel.id}
            type="button"
            class="row"
            aria-haspopup="dialog"
            onClick={() => setOpenId(channel.id)}
          >
            <Hash />
            <span class="lines">
              <bdi class="clip">{channelName(channel)}</bdi>
            </span>
            {channel.archived && <span class="hint">{t('channelArchived')}</span>}
            <ChevronRight />
          </button>
        ))}
      </div>
      {opened && (
        <ChannelDialog group={group} channel={opened} onSaved={refresh} onClose={() => setOpenId(null)}>
          {opened.archived ? (
            <a class="link" href={routeHash(groupRoute(group.id, MAIN_VIEW, { channel: opened.id }))}>
              {t('channelRead')}
            </a>
          ) : (
            <AlertChoice group={group} channel={opened} refresh={refresh} />
          )}
        </ChannelDialog>
      )}
    </Section>
  );
}

export function ChatSettings(props: ViewProps): JSX.Element {
  const { group, refresh } = props;
  return (
    <>
      <Section title={t('chatSettings')}>
        <AlertChoice group={group} refresh={refresh} />
        <Lifetime {...props} />
      </Section>
      {group.channels.length > 1 && <Channels {...props} />}
    </>
  );
}
