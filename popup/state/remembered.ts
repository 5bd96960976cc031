import { useState } from 'preact/hooks';

/** `localStorage` is not encrypted, so this list must never grow to hold a code or a message. */
type Slot = 'form' | 'yourName' | 'groupName';

export function recall(slot: Slot): string {
  try {
    return localStorage.getItem(slot) ?? '';
  } catch {
    return '';
  }
}

export function remember(slot: Slot, text: string): void {
  try {
    if (text) localStorage.setItem(slot, text);
    else localStorage.removeItem(slot);
  } catch {
    // With storage full or blocked, the form still works: it only forgets.
  }
}

/** The text of a field that outlives a closed popup. */
export function useRemembered(slot: Slot, fallback: string = ''): [string, (text: string) => void] {
  const [text, setText] = useState(() => recall(slot) || fallback);
  function change(next: string): void {
    remember(slot, next);
    setText(next);
  }
  return [text, change];
}
