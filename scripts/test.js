import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installDependencies } from './dependencies.js';
import { provideBrowser } from './find-browser.js';
import { runIsolated } from './isolated.js';
import { TARGETS } from './manifest.js';
import { run, tool } from './processes.js';
import { ROOT, runAsScript } from './project.js';

/**
 * Lints a release build made for the purpose, so that dist/firefox stays as its maker left it.
 * @returns {Promise<number>}
 */
async function lintExtension() {
  const { buildExtension } = await import('./bundle.js');
  const { PUBLIC_RELAYS } = await import('./default-relays.js');
  const folder = await mkdtemp(join(tmpdir(), 'coterie-lint-'));
  try {
    await buildExtension({ target: 'firefox', relays: PUBLIC_RELAYS, folder });
    const lint = tool('web-ext', 'web-ext', 'lint', '--no-config-discovery', '--source-dir', folder);
    // web-ext would ask the registry for a newer release of itself.
    return await run(lint, { env: { ...process.env, NO_UPDATE_NOTIFIER: '1' } });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

runAsScript(import.meta.url, async (vitestArgs) => {
  process.chdir(ROOT);
  installDependencies();
  for (const target of TARGETS) await provideBrowser(target);
  const steps = {
    Lint: () => run(tool('@biomejs/biome', 'biome', 'check', '--error-on-warnings', '.')),
    Types: () => run(tool('typescript', 'tsc')),
    'Extension lint': lintExtension,
    Tests: () => runIsolated(tool('vitest', 'vitest', 'run', ...vitestArgs)),
  };
  for (const [name, step] of Object.entries(steps)) {
    console.log(`\n== ${name}`);
    const code = await step();
    if (code !== 0) return code;
  }
  return 0;
});
