import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { needsInstall } from '../../scripts/dependencies.js';
import { systemBrowser } from '../../scripts/find-browser.js';
import { isolation } from '../../scripts/isolated.js';
import { ROOT } from '../../scripts/project.js';
import { parseStartOptions } from '../../scripts/start-options.js';
import { temporaryDirectory } from '../support/relay-process.ts';

const onWindows = process.platform === 'win32';

function program(folder: string, name: string, script = '') {
  writeFileSync(join(folder, name), `#!/bin/sh\n${script}`, { mode: 0o755 });
  return join(folder, name);
}

describe('dependencies', () => {
  const wanted = { '': {}, a: { version: '1' }, binary: { version: '1', optional: true } };

  test.each([
    ['are missing', undefined, true],
    ['lack a package', {}, true],
    ['have another version', { a: { version: '2' } }, true],
    ["lack only another system's binary", { a: { version: '1' } }, false],
  ])('that %s', (_, installed, needed) => {
    const root = temporaryDirectory();
    writeFileSync(join(root, 'package-lock.json'), JSON.stringify({ packages: wanted }));
    mkdirSync(join(root, 'node_modules'));
    if (installed)
      writeFileSync(join(root, 'node_modules/.package-lock.json'), JSON.stringify({ packages: installed }));
    expect(needsInstall(root)).toBe(needed);
  });

  test.skipIf(onWindows).each(['start', 'test', 'build', 'bench'])('are installed first by %s', (name) => {
    const clone = temporaryDirectory();
    for (const path of ['scripts', 'package.json', 'manifest.json']) {
      cpSync(join(ROOT, path), join(clone, path), { recursive: true });
    }
    program(clone, 'npm', 'echo "npm was asked to $1"; exit 1');
    const run = spawnSync(process.execPath, [`scripts/${name}.js`], { cwd: clone, env: { PATH: clone } });
    expect(String(run.stdout)).toContain('npm was asked to ci');
    expect([run.status, String(run.stderr)]).toEqual([1, '`npm ci` failed. Its own message is above.\n']);
  });
});

describe.skipIf(onWindows)('a browser', () => {
  test('is taken from the setting before PATH, and from PATH before the usual places', () => {
    const folder = temporaryDirectory();
    writeFileSync(join(folder, 'chromium'), 'not a program');
    const onPath = program(folder, 'google-chrome');
    const chosen = program(folder, 'mine');
    expect(systemBrowser('chromium', { PATH: folder })).toBe(onPath);
    expect(systemBrowser('chromium', { PATH: folder, COTERIE_CHROMIUM: chosen })).toBe(chosen);
  });

  test('is not replaced by another when the setting is wrong', () => {
    const folder = temporaryDirectory();
    program(folder, 'firefox');
    expect(() => systemBrowser('firefox', { PATH: folder, COTERIE_FIREFOX: folder })).toThrow(
      `COTERIE_FIREFOX is ${folder}, which is not a program`,
    );
  });
});

test.each([
  ['--peers 0', '--peers needs a whole number from 1 to 20, not "0"'],
  ['--peers 1.5', '--peers needs a whole number'],
  ['--port 70000', '--port needs a whole number'],
  ['--browser safari', '--browser needs chromium or firefox, not "safari"'],
  ['--peer 2', "Unknown option '--peer'"],
])('npm start refuses %s', (args, reason) => {
  expect(() => parseStartOptions(args.split(' '))).toThrow(reason);
});

test.runIf(isolation())('an isolated command has a network of its own, and keeps its arguments and exit code', () => {
  const report = `console.log(JSON.stringify([
    fs.readlinkSync('/proc/self/ns/net'), os.networkInterfaces().lo[0].address, process.argv[1],
  ])); process.exit(3)`;
  const command = [join(ROOT, 'scripts/isolated.js'), process.execPath, '-e', report, 'two $words'];
  const run = spawnSync(process.execPath, command);
  const [namespace, loopback, argument] = JSON.parse(String(run.stdout));
  expect(namespace).not.toBe(readlinkSync('/proc/self/ns/net'));
  expect([loopback, argument, run.status]).toEqual(['127.0.0.1', 'two $words', 3]);
});
