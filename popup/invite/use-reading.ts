import { useEffect, useState } from 'preact/hooks';
import { explain } from '../text/faults.ts';

const COMPLAINT_DELAY = 600;

export interface Reading<T> {
  value?: T;
  problem?: string;
}

/** Shows what a good code holds at once, but finds fault only after the typing has paused. */
export function useReading<T>(text: string, read: (text: string) => Promise<T>): Reading<T> {
  const [reading, setReading] = useState<Reading<T> & { text: string }>({ text: '' });
  useEffect(() => {
    if (!text.trim()) return;
    let current = true;
    function show(result: Reading<T>): void {
      if (current) setReading({ ...result, text });
    }
    read(text).then(
      (value) => show({ value }),
      (error: unknown) => setTimeout(() => show({ problem: explain(error) }), COMPLAINT_DELAY),
    );
    return () => {
      current = false;
    };
  }, [text]);
  return reading.text === text ? reading : {};
}
