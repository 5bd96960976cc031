import { expect, test } from 'vitest';
import { UrgentQueue } from '../../core/scheduling.ts';

test('urgent tasks go ahead of waiting ones, in their own order, and a failure holds up none', async () => {
  const queue = new UrgentQueue();
  const order = [];
  let release = null;
  const running = queue.run(async () => {
    await new Promise((resolve) => {
      release = resolve;
    });
    order.push('running');
  });
  await expect.poll(() => release).not.toBeNull();
  const noting = (name, urgent) => queue.run(() => order.push(name), urgent);
  const waiting = [noting('first'), noting('second'), noting('urgent', true)];
  const failing = queue.run(() => JSON.parse('{'), true);
  waiting.push(noting('urgent too', true));
  release();
  await expect(failing).rejects.toThrow(SyntaxError);
  await Promise.all([running, ...waiting]);
  expect(order).toEqual(['running', 'urgent', 'urgent too', 'first', 'second']);
});
