import { RotateCcw, Server, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { AppView, IceServer } from '../../core/api/views.ts';
import { MAX_ICE_SERVERS } from '../../core/limits.ts';
import { normalizeIceServer } from '../../core/peers/ice-server.ts';
import { liveApp } from '../state/app.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Field, Form, Problem } from '../ui/form.tsx';
import { Section } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';

const MAX_LENGTH = 190;
const BLANK: IceServer = { url: '', username: '', credential: '' };

async function save(servers: IceServer[]): Promise<void> {
  await ask('setIceServers', { servers });
  await liveApp.refresh();
}

function AddServer({ servers }: { servers: IceServer[] }): JSX.Element {
  const [typed, setTyped] = useState(BLANK);
  const { run, clear, busy, problem } = useAction();

  function bind(part: keyof IceServer): { value: string; maxLength: number; onInput: (text: string) => void } {
    function onInput(text: string): void {
      clear();
      setTyped((all) => ({ ...all, [part]: text }));
    }
    return { value: typed[part], maxLength: MAX_LENGTH, onInput };
  }

  function add(): void {
    run(async () => {
      const server = normalizeIceServer(typed);
      // Adding an address again replaces it, which is how its password is changed.
      await save([...servers.filter(({ url }) => url !== server.url), server]);
      setTyped(BLANK);
    });
  }

  return (
    <Form onSubmit={add}>
      <Field label={t('iceAddress')} placeholder={t('icePlaceholder')} code {...bind('url')} />
      {/^\s*turns?:/i.test(typed.url) && (
        <div class="buttons">
          <Field label={t('iceUser')} {...bind('username')} />
          <Field label={t('icePassword')} secret {...bind('credential')} />
        </div>
      )}
      <Problem text={problem} />
      <Button small busy={busy} submit>
        {t('addServer')}
      </Button>
    </Form>
  );
}

export function IceServers({ app }: { app: AppView }): JSX.Element {
  const { iceServers: servers, defaultIceServers: defaults } = app;
  const { run, problem } = useAction();
  return (
    <Section title={t('iceTitle')} hint={t('iceExplained')}>
      <div class="stack">
        <ul class="card">
          {servers.map((server) => (
            <li key={server.url} class="row">
              <Server />
              <span class="lines">
                <bdi dir="ltr">{server.url}</bdi>
                {server.username && <bdi class="hint">{server.username}</bdi>}
              </span>
              <IconButton
                icon={X}
                label={t('removeServer', server.url)}
                onClick={() => run(() => save(servers.filter((other) => other !== server)))}
              />
            </li>
          ))}
          {servers.length === 0 && <li class="row hint">{t('iceNone')}</li>}
        </ul>
        <Problem text={problem} />
        {servers.length < MAX_ICE_SERVERS ? (
          <AddServer servers={servers} />
        ) : (
          <p class="hint">{t('iceAtLimit', String(MAX_ICE_SERVERS))}</p>
        )}
      </div>
      {JSON.stringify(servers) !== JSON.stringify(defaults) && (
        <Button small icon={RotateCcw} onClick={() => run(() => save(defaults))}>
          {t('resetServers')}
        </Button>
      )}
    </Section>
  );
}
