import { join } from 'node:path';
import { mergeMessages } from '../../scripts/locales.js';
import { ROOT } from '../../scripts/project.js';

export const english = (await mergeMessages(join(ROOT, 'assets/_locales/en'))) as Record<string, { message: string }>;

/** Answers as a browser does, with an empty string for a key that it does not know. */
export function getMessage(key: string, values: string[]): string {
  return english[key]?.message.replace(/\$(\d)/g, (_, place) => values[place - 1] ?? '') ?? '';
}
