import { MAX_FILE_NAME_LENGTH } from './limits.ts';

const UNSEEN = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]/gu;
const WINDOWS_DEVICE = /^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))/i;
const KEPT_END = 20;

/** A name with no folder in it, and nothing that could hide its true ending on screen. */
export function safeName(given: string): string {
  const name = (given.split(/[/\\]/).at(-1) as string)
    .replace(UNSEEN, '')
    .replace(/[<>:"|?*]/g, '_')
    .replace(/[\s\u2800]+/g, ' ')
    .replace(/^[. ]+|[. ]+$/g, '')
    .replace(WINDOWS_DEVICE, '_');
  if (name.length <= MAX_FILE_NAME_LENGTH) return name || 'file';
  // A cut may leave half of a character.
  return `${name.slice(0, MAX_FILE_NAME_LENGTH - KEPT_END - 1)}…${name.slice(-KEPT_END)}`.replace(UNSEEN, '');
}
