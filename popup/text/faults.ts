import { Fault, type FaultCode } from '../../core/errors.ts';
import { Interrupted } from '../worker/channel.ts';
import { t } from './t.ts';

type Capitalized<Code> = Code extends `${infer Word}-${infer Rest}`
  ? `${Capitalize<Word>}${Capitalized<Rest>}`
  : Capitalize<Code & string>;

/** The sentence for `storage-full` is `faultStorageFull`. A code without one does not compile. */
export function faultSentence(code: FaultCode): string {
  const name = code.replace(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase()) as Capitalized<FaultCode>;
  return t(`fault${name}`);
}

export function explain(error: unknown): string {
  if (error instanceof Interrupted) return t('interrupted');
  return faultSentence(error instanceof Fault ? error.code : 'unexpected');
}
