import type { JSX } from 'preact';

/** The ending is never cut off, and always stands last, since it decides what opening the file does. */
export function FileName({ name }: { name: string }): JSX.Element {
  const ending = /\.[^.]{1,12}$/.exec(name)?.[0] ?? '';
  return (
    <span class="file-name" dir="ltr" title={name}>
      <bdi class="clip">{name.slice(0, name.length - ending.length)}</bdi>
      <span>{ending}</span>
    </span>
  );
}
