import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { afterEach, expect, onTestFinished, test } from 'vitest';
import { PUBLIC_ICE_SERVERS } from '../../scripts/default-ice-servers.js';
import { ROOT } from '../../scripts/project.js';
import { buildFor, closeBrowsers, TestBrowser } from '../support/browser.ts';
import { ask } from '../support/controls.ts';
import { temporaryDirectory } from '../support/relay-process.ts';
import { REPEATED_IN } from '../support/thorough.ts';

afterEach(closeBrowsers);

function npmStart(...args: string[]) {
  const onLinux = process.platform === 'linux';
  const child = spawn(process.execPath, [join(ROOT, 'scripts/start.js'), ...args, ...(onLinux ? [] : ['--headless'])], {
    env: { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '' },
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk;
    });
  }
  onTestFinished(() => void child.kill());
  return { child, onLinux, output: () => output, ended: once(child, 'close').then(([code]) => code) };
}

test.skipIf(process.platform === 'win32').each(REPEATED_IN)(
  'npm start runs %s, and keeps its profiles',
  async (target) => {
    const data = temporaryDirectory();
    const earlier = new TestBrowser(target, await buildFor(target, []), join(data, 'profiles', `${target}-1`));
    await ask(await (await earlier.start()).openApp(), 'setName', { name: 'Ada' });
    await earlier.close();

    const peers = target === 'chromium' ? [1, 2] : [1];
    const run = npmStart('--browser', target, '--peers', String(peers.length), '--port', '0', '--data', data);
    await expect.poll(run.output).toContain('Coterie is running');
    if (run.onLinux) expect(run.output()).toContain('There is no display');
    const relay = /ws:\/\/127\.0\.0\.1:\d+/.exec(run.output())?.[0] as string;
    const worker = readFileSync(join(data, 'extension', target, 'background/main.js'), 'utf8');
    expect(worker).toContain(relay);
    expect(PUBLIC_ICE_SERVERS.filter(({ url }) => worker.includes(url))).toEqual([]);
    expect(readdirSync(join(data, 'profiles')).sort()).toEqual(peers.map((peer) => `${target}-${peer}`));

    run.child.kill('SIGINT');
    expect(await run.ended).toBe(0);

    // The profile opens again only if its browser has gone.
    expect(await ask(await (await earlier.start()).openApp(), 'app', {})).toMatchObject({
      value: { me: { name: 'Ada' } },
    });
  },
);

test('npm start says what to do when its port is taken', async () => {
  const holder = createServer().listen(0, '127.0.0.1');
  await once(holder, 'listening');
  onTestFinished(() => void holder.close());
  const { port } = holder.address() as AddressInfo;
  const run = npmStart('--port', String(port), '--data', temporaryDirectory());
  expect(await run.ended).toBe(1);
  expect(run.output()).toContain(`If port ${port} is taken`);
});
