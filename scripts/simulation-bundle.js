import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';
import { REQUIRE_BANNER, ROOT } from './project.js';

const SIMULATION = join(ROOT, 'test', 'simulation');
const PRIMITIVES = /@noble\/(curves|post-quantum|ciphers\/chacha|hashes\/(sha2|hkdf))|\/winternitz\.ts$/;
const SPED_UP = /core[\\/](crypto|identity|nostr)[\\/]/;

/**
 * The file of quick stand-ins, if this import is of a cryptographic library that they replace.
 * @param {string} path
 * @param {string} [importer]
 * @returns {string | undefined}
 */
export function quickStandIn(path, importer = '') {
  return PRIMITIVES.test(path) && SPED_UP.test(importer) ? join(SIMULATION, 'quick-primitives.ts') : undefined;
}

/**
 * Writes the runner of random runs, with quick stand-ins for the cryptographic libraries.
 * @param {string} outfile
 * @param {{ file: string, from: string, to: string }} [brokenRule] A change to the core, which the runs should catch.
 * @returns {Promise<void>}
 */
export async function bundleSeries(outfile, brokenRule) {
  /** @type {import('esbuild').Plugin} */
  const plugin = {
    name: 'simulation',
    setup(bundler) {
      bundler.onResolve({ filter: PRIMITIVES }, ({ path, importer }) => {
        const standIn = quickStandIn(path, importer);
        return standIn ? { path: standIn } : undefined;
      });
      bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
        if (!brokenRule || path !== join(ROOT, brokenRule.file)) return undefined;
        const source = await readFile(path, 'utf8');
        if (!source.includes(brokenRule.from)) throw new Error(`${brokenRule.file} no longer holds the rule to break`);
        return { contents: source.replace(brokenRule.from, brokenRule.to), loader: 'ts' };
      });
    },
  };
  const entryPoints = [join(SIMULATION, 'series.ts')];
  await build({
    entryPoints,
    outfile,
    banner: REQUIRE_BANNER,
    bundle: true,
    platform: 'node',
    format: 'esm',
    plugins: [plugin],
  });
}
