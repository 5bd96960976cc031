import { cp, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildExtension } from '../../scripts/bundle.js';
import { TARGETS, type Target } from '../../scripts/manifest.js';

const STAND_IN = 'ws://default-relays.invalid';

/** Vitest's set-up for the browser tests: builds each extension once, for `writeBuild` to copy. */
export async function setup(): Promise<() => Promise<void>> {
  const builds = await mkdtemp(join(tmpdir(), 'coterie-builds-'));
  await Promise.all(
    TARGETS.map((target) => buildExtension({ target, relays: [STAND_IN], folder: join(builds, target) })),
  );
  process.env.COTERIE_TEST_BUILDS = builds;
  return () => rm(builds, { recursive: true, force: true });
}

/** Puts in `folder` the extension as released, but for these default relays. */
export async function writeBuild(target: Target, relays: readonly string[], folder: string): Promise<void> {
  const builds = process.env.COTERIE_TEST_BUILDS;
  if (!builds) return void (await buildExtension({ target, relays, folder }));
  await cp(join(builds, target), folder, { recursive: true });
  const worker = join(folder, 'background', 'main.js');
  const parts = (await readFile(worker, 'utf8')).split(JSON.stringify([STAND_IN]));
  if (parts.length < 2) throw new Error(`The default relays were not found in ${worker}`);
  await writeFile(worker, parts.join(JSON.stringify(relays)));
}
