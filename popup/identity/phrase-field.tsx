import type { JSX } from 'preact';
import { MAX_PHRASE_LENGTH, PHRASE_WORDS, readPhrase } from '../../core/identity/phrase.ts';
import { isolate } from '../text/names.ts';
import { t } from '../text/t.ts';
import { Field } from '../ui/form.tsx';

/** With `finished`, the user has asked to go on. Before that, only a word that they have left behind is blamed. */
export function phraseProblem(text: string, finished: boolean): string | null {
  const { problem } = readPhrase(finished ? text : text.replace(/\p{L}+$/u, ''));
  if (problem?.kind === 'word') {
    const [position, typed] = [String(problem.position), isolate(problem.typed.slice(0, 20))];
    return problem.suggestion
      ? t('phraseWordMeant', position, typed, problem.suggestion)
      : t('phraseWordUnknown', position, typed);
  }
  if (!problem || !finished) return null;
  return problem.kind === 'count'
    ? t('phraseCount', String(problem.count), String(PHRASE_WORDS))
    : t('faultPhraseWrong');
}

interface Props {
  value: string;
  onInput: (value: string) => void;
  finished: boolean;
  hint: string;
}

export function PhraseField({ value, onInput, finished, hint }: Props): JSX.Element {
  return (
    <Field
      label={t('recoveryPhrase')}
      hint={hint}
      value={value}
      onInput={onInput}
      maxLength={MAX_PHRASE_LENGTH}
      problem={phraseProblem(value, finished)}
      rows={5}
      code
      focus
    />
  );
}
