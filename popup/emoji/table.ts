import all from 'emojibase-data/en/compact.json';

/** Loaded when the picker first opens. The build leaves only these fields. */

export interface Emoji {
  unicode: string;
  label: string;
  group?: number | undefined;
  tags?: string[] | undefined;
  skins?: { unicode: string }[] | undefined;
}

export const EMOJI_TABLE: readonly Emoji[] = all;
