import type { JSX } from 'preact';

const FEW = 12;

export function Words({ words, label }: { words: readonly string[]; label: string }): JSX.Element {
  return (
    <ol class={words.length < FEW ? 'words few' : 'words'} aria-label={label} lang="en" dir="ltr" translate={false}>
      {words.map((word, index) => (
        <li key={index}>{word}</li>
      ))}
    </ol>
  );
}
