import { ShieldCheck } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { PHRASE_WORDS } from '../../core/identity/phrase.ts';
import { RelayNames } from '../relays/relay-list.tsx';
import type { ScreenProps } from '../screens/screen.ts';
import { liveApp } from '../state/app.ts';
import { navigate } from '../state/navigation.ts';
import { HOME } from '../state/route.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { CopyButton } from '../ui/copy-button.tsx';
import { Field, Form, Problem } from '../ui/form.tsx';
import { Notice, Placeholder } from '../ui/notice.tsx';
import { Page, Section } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';
import { deviceLabel } from './device-label.ts';
import { Words } from './words.tsx';

const ASKED = 3;

/** One from each third, so that a missing column shows. */
const pickPlaces = (): number[] =>
  Array.from({ length: ASKED }, (_, part) => Math.floor((part + Math.random()) * (PHRASE_WORDS / ASKED)));

function Check({ words, onBack }: { words: string[]; onBack: () => void }): JSX.Element {
  const [places] = useState(pickPlaces);
  const [typed, setTyped] = useState<Record<number, string>>({});
  const [tried, setTried] = useState(false);
  const { run, busy, problem } = useAction();
  const isRight = (place: number): boolean => typed[place]?.trim().toLowerCase() === words[place];

  function finish(): void {
    setTried(true);
    if (places.every(isRight)) run(() => ask('phraseSaved', {}).then(liveApp.refresh));
  }

  return (
    <Form onSubmit={finish}>
      <p>{t('phraseCheckText')}</p>
      {places.map((place, index) => (
        <Field
          key={place}
          label={t('phraseWordLabel', String(place + 1))}
          value={typed[place] ?? ''}
          onInput={(word) => setTyped({ ...typed, [place]: word })}
          maxLength={20}
          problem={tried && !isRight(place) ? t('phraseWordDiffers') : null}
          code
          focus={index === 0}
        />
      ))}
      <Problem text={problem} />
      <div class="buttons">
        <Button onClick={onBack}>{t('phraseShowAgain')}</Button>
        <Button look="primary" busy={busy} submit>
          {t('phraseFinish')}
        </Button>
      </div>
    </Form>
  );
}

function Save({ app }: ScreenProps): JSX.Element {
  const [words, setWords] = useState<string[] | null>(null);
  const [checking, setChecking] = useState(false);
  const { run, busy, problem } = useAction();
  if (words && checking) return <Check words={words} onBack={() => setChecking(false)} />;
  if (words) {
    return (
      <div class="stack">
        <p>{t('phraseWriteText')}</p>
        <Words words={words} label={t('recoveryPhrase')} />
        <Notice tone="warning" text={t('phraseSecretText')} />
        <div class="buttons">
          <CopyButton text={words.join(' ')} />
          <Button look="primary" onClick={() => setChecking(true)}>
            {t('phraseWritten')}
          </Button>
        </div>
      </div>
    );
  }
  const show = (): void => run(async () => setWords((await ask('showPhrase', { label: deviceLabel() })).words));
  return (
    <>
      <div class="stack">
        <p>{t('phraseWhyText')}</p>
        <p>{t('removalErases')}</p>
        <Problem text={problem} />
        <Button look="primary" busy={busy} onClick={show}>
          {t('phraseShow')}
        </Button>
      </div>
      <Section title={t('ledgerRelays')} hint={t('ledgerRelaysHint')}>
        <RelayNames urls={app.relays} />
      </Section>
    </>
  );
}

export function PhraseScreen(props: ScreenProps): JSX.Element {
  const { me, phrase } = props.app;
  return (
    <Page title={t('recoveryPhrase')} back={{ screen: 'settings' }}>
      {me && phrase === 'saved' ? (
        <Placeholder icon={ShieldCheck} title={t('phraseSavedTitle')} text={t('phraseSavedText')}>
          <Button look="primary" onClick={() => navigate(HOME)}>
            {t('identityDone')}
          </Button>
          <Button look="quiet" onClick={() => navigate({ screen: 'recover', part: 'phrase' })}>
            {t('recoverAfterLoss')}
          </Button>
        </Placeholder>
      ) : (
        <Save {...props} />
      )}
    </Page>
  );
}
