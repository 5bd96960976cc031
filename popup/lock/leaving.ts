let mustLeave = false;

/** Has the browser ask before the page is left. Gives its undoing. */
export function askBeforeLeaving(): () => void {
  const ask = (event: Event): void => (mustLeave ? undefined : event.preventDefault());
  addEventListener('beforeunload', ask);
  return () => removeEventListener('beforeunload', ask);
}

/** A question would keep what the page holds on screen, for anyone to answer with "Stay". */
export function reloadWithoutAsking(): void {
  mustLeave = true;
  location.reload();
}
