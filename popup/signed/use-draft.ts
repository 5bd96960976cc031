import { useEffect, useRef, useState } from 'preact/hooks';
import browser from 'webextension-polyfill';

/** Longer texts are not kept: `storage.session` is small, and the lock needs room in it. */
const LONGEST_DRAFT = 200_000;

/** Without the storage a form still works: it only forgets. */
function ignore(): void {}

/** A text that outlives a closed popup, and never reaches the disk. Going back discards it. */
export function useDraft(name: string): [string, (text: string) => void] {
  const slot = `signed/${name}`;
  const [text, setText] = useState('');
  const edited = useRef(false);
  useEffect(() => {
    browser.storage.session.get(slot).then(({ [slot]: kept }) => {
      if (typeof kept === 'string' && !edited.current) setText(kept);
    }, ignore);
    return () => void browser.storage.session.remove(slot).catch(ignore);
  }, [slot]);

  function change(next: string): void {
    edited.current = true;
    setText(next);
    browser.storage.session.set({ [slot]: next.length <= LONGEST_DRAFT ? next : '' }).catch(ignore);
  }
  return [text, change];
}
