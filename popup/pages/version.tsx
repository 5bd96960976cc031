import { ArrowLeft, Square, SquareCheck } from 'lucide-preact';
import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { PageVersion } from '../../core/api/pages.ts';
import { readFacts } from '../../core/nodes/doc/summary.ts';
import { canSetRules } from '../group/rights.ts';
import type { OpenNodeProps } from '../nodes/use-node.ts';
import type { NameOf } from '../people/use-names.ts';
import { useAction } from '../state/use-action.ts';
import { explain } from '../text/faults.ts';
import { locale, t } from '../text/t.ts';
import { dateAndTime } from '../text/time.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Select } from '../ui/choices.tsx';
import { useFocus } from '../ui/focus.ts';
import { Problem } from '../ui/form.tsx';
import { Loading } from '../ui/notice.tsx';
import { Folded } from '../ui/page.tsx';
import { listOf } from './names.ts';
import { PastText } from './past-text.tsx';
import { Repair } from './repair.tsx';
import { isRestoredByEditing, restoreVersion } from './restore.ts';
import { type Past, useVersion } from './use-version.ts';

interface Props extends OpenNodeProps {
  version: PageVersion;
  /** Everyone who has changed the node, by address. */
  everyone: { value: string; label: string }[];
  nameOf: NameOf;
  onBack: () => void;
  onRestored: () => void;
}

const [EVERYONE, NOBODY] = ['everyone', 'nobody'];
/** People's own colours can be alike, and here they must be told apart. */
const [FIRST_HUE, GOLDEN_ANGLE] = [95, 137.5];

function Preview({ past: { doc, writers }, nameOf }: { past: Past; nameOf: NameOf }): JSX.Element {
  const [shown, setShown] = useState(EVERYONE);
  const { type, title, tasks } = readFacts(doc);
  const everyone = writers.map(({ person, clients }, index) => ({
    ...person,
    name: nameOf(person),
    hue: (FIRST_HUE + index * GOLDEN_ANGLE) % 360,
    clients,
  }));
  const tints =
    type === 'page' && everyone.length > 1
      ? everyone.filter(({ address }) => shown === EVERYONE || shown === address)
      : [];
  const options = [
    { value: EVERYONE, label: t('pagesEveryone') },
    { value: NOBODY, label: t('pagesNobody') },
    ...everyone.map(({ address, name }) => ({ value: address, label: name })),
  ];
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <section class="card past" aria-label={t('pagesPreview')} tabIndex={0}>
        {title && <h2 dir="auto">{title}</h2>}
        {type === 'page' && <PastText doc={doc} tints={tints} />}
        {tasks.map(({ id, text, done }) => (
          <p key={id} class="line">
            {done ? <SquareCheck role="img" aria-label={t('pagesTaskDone')} /> : <Square />}
            <bdi>{text}</bdi>
          </p>
        ))}
      </section>
      {tints.length > 0 && (
        <ul class="legend">
          {tints.map(({ address, name, hue }) => (
            <li key={address} class="tinted" style={{ '--hue': hue }}>
              <bdi>{name}</bdi>
            </li>
          ))}
        </ul>
      )}
      {type === 'page' && everyone.length > 1 && (
        <Select label={t('pagesHighlight')} value={shown} options={options} onChange={setShown} />
      )}
    </>
  );
}

export function Version({ group, node, writable, version, everyone, nameOf, onBack, onRestored }: Props): JSX.Element {
  const { saves, time, authors } = version;
  const id = useId();
  const [step, setStep] = useState(saves);
  const outcome = useVersion(node, version, saves - step);
  const ready = outcome?.back === saves - step ? outcome.past : undefined;
  const { run, busy, problem } = useAction();
  const type = outcome?.past && readFacts(outcome.past.doc).type;
  const byEditing = writable && type !== undefined && isRestoredByEditing(type, readFacts(node.doc).type);
  const place = outcome?.back === saves - step && { doc: version.doc, key: version.key, back: saves - step };
  const repair = outcome && canSetRules(group) && (
    <Repair node={node} place={place || undefined} authors={everyone} onRestored={onRestored} />
  );

  async function restore({ doc }: Past): Promise<void> {
    // So that the present state is a step of the history too.
    await node.save();
    restoreVersion(doc, node.doc);
    await node.save();
    onRestored();
  }

  return (
    <>
      <div class="line">
        <IconButton icon={ArrowLeft} label={t('pagesAllVersions')} onClick={onBack} />
        <p class="lines" ref={useFocus<HTMLParagraphElement>()} tabIndex={-1}>
          <strong>{dateAndTime(time)}</strong>
          <span class="hint clip">{listOf(authors.map(nameOf))}</span>
        </p>
      </div>
      {saves > 1 && (
        <div class="line">
          <input
            id={id}
            type="range"
            min={1}
            max={saves}
            value={step}
            onInput={(event) => setStep(event.currentTarget.valueAsNumber)}
          />
          <label for={id} class="hint">
            {t('pagesStep', step.toLocaleString(locale), saves.toLocaleString(locale))}
          </label>
        </div>
      )}
      {!outcome && <Loading />}
      {type === '' ? (
        <p class="hint">{t('pagesVersionErased')}</p>
      ) : (
        outcome?.past && <Preview past={outcome.past} nameOf={nameOf} />
      )}
      <Problem text={outcome?.error ? explain(outcome.error) : problem} />
      {byEditing && (
        <>
          <Button look="primary" busy={busy || !ready} onClick={() => ready && run(() => restore(ready))}>
            {t('pagesRestore')}
          </Button>
          <p class="hint">{t('pagesRestoreHint')}</p>
        </>
      )}
      {repair && byEditing ? <Folded title={t('pagesRepairTitle')}>{repair}</Folded> : repair}
    </>
  );
}
