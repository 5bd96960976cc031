import { expect, onTestFinished, test, vi } from 'vitest';
import { clock, random } from '../../background/system.ts';

const DAY_MS = 86_400_000;

test('a delay too long for setTimeout is waited out, and can be cancelled late', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const ran: string[] = [];
  clock.after(60 * DAY_MS, () => ran.push('kept'));
  const cancel = clock.after(60 * DAY_MS, () => ran.push('cancelled'));
  vi.advanceTimersByTime(60 * DAY_MS - 1);
  expect(ran).toEqual([]);
  cancel();
  vi.advanceTimersByTime(1);
  expect(ran).toEqual(['kept']);
});

test('random bytes go on past what one WebCrypto call gives', () => {
  const bytes = random(65_536 + 32);
  expect(bytes).toHaveLength(65_568);
  expect(bytes.subarray(-32)).not.toEqual(new Uint8Array(32));
});
