import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { installDependencies } from './dependencies.js';
import { provideBrowser } from './find-browser.js';
import { runIsolated } from './isolated.js';
import { TARGETS } from './manifest.js';
import { LOCAL, ROOT, runAsScript, UserError } from './project.js';

/**
 * The test helpers find files by their own address, which bundling would change.
 * @type {import('esbuild').Plugin}
 */
const keepModuleUrls = {
  name: 'keep-module-urls',
  setup(build) {
    build.onLoad({ filter: /\.[jt]s$/ }, async ({ path }) => {
      const source = await readFile(path, 'utf8');
      if (!source.includes('import.meta.url')) return undefined;
      const define = { 'import.meta.url': JSON.stringify(pathToFileURL(path)) };
      return { contents: (await build.esbuild.transform(source, { loader: 'ts', define })).code };
    });
  },
};

runAsScript(import.meta.url, async (args) => {
  if (process.platform !== 'linux') throw new UserError('The benchmark reads /proc, so it runs on Linux only.');
  installDependencies();
  for (const target of TARGETS) await provideBrowser(target);
  const { buildCommand } = await import('./bundle-command.js');
  const { build } = await import('esbuild');
  await buildCommand();
  // Node 20 cannot run TypeScript.
  const outfile = join(LOCAL, 'bench', 'main.js');
  await build({
    entryPoints: [join(ROOT, 'test', 'bench', 'main.ts')],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20.19',
    packages: 'external',
    sourcemap: 'inline',
    plugins: [keepModuleUrls],
  });
  return runIsolated([process.execPath, '--enable-source-maps', outfile, ...args], { cwd: ROOT });
});
