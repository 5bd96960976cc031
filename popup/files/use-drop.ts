import { useEffect, useState } from 'preact/hooks';

/** Takes files that are dropped anywhere on the page. Says whether some are being held over it. */
export function useDrop(take: (files: File[]) => void): boolean {
  const [over, setOver] = useState(false);
  useEffect(() => {
    const mounted = new AbortController();
    const on = (type: 'dragover' | 'dragleave' | 'drop', react: (event: DragEvent) => void): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        react(event);
      };
      addEventListener(type, listener, { signal: mounted.signal });
    };
    on('dragover', () => setOver(true));
    on('dragleave', ({ relatedTarget }) => setOver(relatedTarget !== null));
    on('drop', ({ dataTransfer }) => {
      setOver(false);
      take(Array.from(dataTransfer?.files ?? []));
    });
    return () => mounted.abort();
  }, []);
  return over;
}
