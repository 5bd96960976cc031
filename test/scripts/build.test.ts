import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Metafile } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { version } from '../../package.json';
import { buildExtension } from '../../scripts/bundle.js';
import { defaultRelays, PUBLIC_RELAYS } from '../../scripts/default-relays.js';
import { mergeMessages } from '../../scripts/locales.js';
import { TARGETS } from '../../scripts/manifest.js';
import { ROOT } from '../../scripts/project.js';
import { temporaryDirectory } from '../support/relay-process.ts';

describe.each(TARGETS)('the build for %s', (target) => {
  const folder = temporaryDirectory();
  const read = (path: string) => readFileSync(join(folder, path), 'utf8');
  let metafile: Metafile;

  beforeAll(async () => {
    writeFileSync(join(folder, 'stale.js'), '');
    metafile = await buildExtension({ target, relays: ['ws://127.0.0.1:4817'], folder });
  });

  test('asks for few permissions, and for no host beyond its content script', () => {
    const manifest = JSON.parse(read('manifest.json'));
    expect(manifest.version).toBe(version);
    expect(Object.keys(manifest).filter((key) => key.includes('permissions'))).toEqual(['permissions']);
    expect(manifest.permissions).toEqual(
      {
        chromium: ['alarms', 'contextMenus', 'notifications', 'offscreen', 'storage', 'unlimitedStorage'],
        firefox: ['alarms', 'contextMenus', 'notifications', 'storage', 'unlimitedStorage'],
      }[target],
    );
  });

  test('holds every file that the manifest and the popup name, and nothing of an earlier build', () => {
    const inManifest = read('manifest.json').match(/[\w/-]+\.(js|html|png)(?=")/g) ?? [];
    const named = [...inManifest, 'popup/main.js', 'popup/main.css', '_locales/en/messages.json'];
    expect(inManifest).toContain('background/main.js');
    expect(named.filter((path) => !existsSync(join(folder, path)))).toEqual([]);
    expect(existsSync(join(folder, 'stale.js'))).toBe(false);
  });

  test('puts at most 15 KB into every page, and opens only the badge and its maker to pages', () => {
    const manifest = JSON.parse(read('manifest.json'));
    const scripts: string[] = manifest.content_scripts.flatMap(({ js }) => js);
    expect(scripts).toEqual(['content/main.js']);
    expect(Buffer.byteLength(read(scripts[0]))).toBeLessThanOrEqual(15_000);
    expect(manifest.web_accessible_resources.flatMap(({ resources }) => resources)).toEqual([
      'content/marks.js',
      'content/frame/badge.html',
    ]);
    expect(manifest).not.toHaveProperty('externally_connectable');
  });

  test('keeps Yjs out of the worker that holds the keys, and out of what the popup opens with', () => {
    const { outputs } = metafile;
    const loadedWith = (entry) => {
      const files = new Set([Object.keys(outputs).find((file) => outputs[file].entryPoint === entry)]);
      for (const file of files)
        for (const { kind, path } of outputs[file].imports) if (kind === 'import-statement') files.add(path);
      return [...files].flatMap((file) => Object.keys(outputs[file].inputs)).join();
    };
    const entries = ['background/main.ts', 'background/node-worker.ts', 'popup/main.tsx', 'content/main.ts'];
    if (target === 'chromium') entries.push('background/later');
    expect(entries.filter((entry) => loadedWith(entry).includes('node_modules/yjs/'))).toEqual([
      'background/node-worker.ts',
    ]);
  });

  test.runIf(target === 'chromium')('starts the worker without the code for curves, key files and signed text', () => {
    const inputsOf = (entry) =>
      Object.keys(Object.values(metafile.outputs).find(({ entryPoint }) => entryPoint === entry).inputs);
    const heavy = [
      '@noble/curves/abstract/edwards.js',
      '@noble/curves/bls12-381.js',
      'keychain/read-keys.ts',
      'signed/verify.ts',
    ];
    const held = (entry) => heavy.filter((name) => inputsOf(entry).some((input) => input.endsWith(name)));
    expect([held('background/main.ts'), held('background/later')]).toEqual([[], heavy]);
  });

  test('names the given relays, and no public one', () => {
    const code = Object.keys(metafile.outputs)
      .map((file) => (file.endsWith('.js') ? readFileSync(resolve(ROOT, file), 'utf8') : ''))
      .join();
    expect(code).toContain('ws://127.0.0.1:4817');
    expect(PUBLIC_RELAYS.filter((relay) => code.includes(new URL(relay).host))).toEqual([]);
  });

  test("carries the bundled libraries' licences", () => {
    expect(read('LICENSES.txt')).toMatch(/^dexie [\d.]+ \(Apache-2\.0\)\n\nApache License/m);
    expect(read('LICENSES.txt')).toMatch(/^@scure\/base [\d.]+ \(MIT\)\n\n.*MIT/m);
  });
});

describe('COTERIE_RELAYS', () => {
  test('is a list with commas, in any spelling', async () => {
    const setting = 'ws://127.0.0.1:1, WSS://Relay.example/,ws://127.0.0.1:1';
    expect(await defaultRelays(setting)).toEqual(['ws://127.0.0.1:1', 'wss://relay.example']);
  });

  test.each(['', 'ftp://relay.example', 'ws://', 'wss://user@relay.example'])('refuses "%s"', async (bad) => {
    await expect(defaultRelays(`wss://good.example,${bad}`)).rejects.toThrow(`"${bad}" is not a ws:// or wss://`);
  });

  test('refuses more relays than a group can use', async () => {
    const setting = Array.from({ length: 7 }, (_, index) => `wss://${index}.example`).join();
    await expect(defaultRelays(setting)).rejects.toThrow('at most 6 relays');
  });
});

test("a language's files are merged, unless two define one message", async () => {
  const folder = temporaryDirectory();
  writeFileSync(join(folder, 'a.json'), '{"send": {"message": "Send"}}');
  writeFileSync(join(folder, 'b.json'), '{"join": {"message": "Join"}}');
  expect(await mergeMessages(folder)).toEqual({ send: { message: 'Send' }, join: { message: 'Join' } });
  writeFileSync(join(folder, 'c.json'), '{"Send": {"message": "Post"}}');
  await expect(mergeMessages(folder)).rejects.toThrow('"Send" is defined in both a.json and c.json');
});
