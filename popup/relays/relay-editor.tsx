import { X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { RelayHealth } from '../../core/api/views.ts';
import { Fault } from '../../core/errors.ts';
import { MAX_RELAY_URL_LENGTH, MAX_RELAYS } from '../../core/limits.ts';
import { useAction } from '../state/use-action.ts';
import { explain } from '../text/faults.ts';
import { relayName } from '../text/names.ts';
import { t } from '../text/t.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Field, Form, Problem } from '../ui/form.tsx';
import { ask } from '../worker/connection.ts';
import { healthInWords, RelayRow } from './relay-list.tsx';

/** Most people type a host alone. */
function withScheme(typed: string): string {
  return typed.includes('://') ? typed.trim() : `wss://${typed.trim()}`;
}

function AddRelay({ add }: { add: (relay: RelayHealth) => Promise<void> }): JSX.Element {
  const [typed, setTyped] = useState('');
  // A relay that failed its check. A second press adds it all the same: it may only be down for now.
  const [doubtful, setDoubtful] = useState<RelayHealth | null>(null);
  const { run, clear, busy, problem } = useAction();

  function type(text: string): void {
    clear();
    setDoubtful(null);
    setTyped(text);
  }

  function submit(): void {
    run(async () => {
      const relay = doubtful ?? (await ask('checkRelay', { url: withScheme(typed) }));
      if (!doubtful && relay.state !== 'working') return setDoubtful(relay);
      await add(relay);
      type('');
    });
  }

  return (
    <Form onSubmit={submit}>
      <Field
        label={t('addRelayLabel')}
        placeholder={t('addRelayPlaceholder')}
        value={typed}
        onInput={type}
        maxLength={MAX_RELAY_URL_LENGTH}
        problem={problem ?? (doubtful && healthInWords(doubtful))}
        code
      >
        <Button busy={busy} submit>
          {busy ? t('checking') : t(doubtful ? 'addAnyway' : 'add')}
        </Button>
      </Field>
    </Form>
  );
}

interface Props {
  urls: string[];
  save: (urls: string[]) => Promise<unknown>;
}

export function RelayEditor({ urls, save }: Props): JSX.Element {
  const [checked, setChecked] = useState<Record<string, RelayHealth | undefined>>({});
  const [checkProblem, setCheckProblem] = useState<string | null>(null);
  const { run, problem } = useAction();
  // A check takes seconds, and the list may change meanwhile.
  const latest = useRef(urls);
  latest.current = urls;

  function note(url: string, health: RelayHealth | undefined): void {
    setChecked((all) => ({ ...all, [url]: health }));
  }

  async function check(url: string): Promise<void> {
    setCheckProblem(null);
    note(url, { url, state: 'connecting', detail: '' });
    try {
      note(url, await ask('checkRelay', { url }));
    } catch (error) {
      note(url, undefined);
      setCheckProblem(explain(error));
    }
  }

  async function add(relay: RelayHealth): Promise<void> {
    note(relay.url, relay);
    if (!latest.current.includes(relay.url)) await save([...latest.current, relay.url]);
  }

  function remove(url: string): void {
    run(async () => {
      if (urls.length === 1) throw new Fault('relays-needed');
      await save(urls.filter((other) => other !== url));
    });
  }

  return (
    <div class="stack">
      <ul class="card">
        {urls.map((url) => (
          <RelayRow key={url} url={url} health={checked[url]}>
            <Button look="quiet" small label={t('checkRelay', relayName(url))} onClick={() => check(url)}>
              {t('check')}
            </Button>
            <IconButton icon={X} label={t('removeRelay', relayName(url))} onClick={() => remove(url)} />
          </RelayRow>
        ))}
      </ul>
      <Problem text={problem ?? checkProblem} />
      {urls.length < MAX_RELAYS ? <AddRelay add={add} /> : <p class="hint">{t('relaysAtLimit', String(MAX_RELAYS))}</p>}
    </div>
  );
}
