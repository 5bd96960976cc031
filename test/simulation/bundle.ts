import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';

const PRIMITIVES = /@noble\/(curves|post-quantum|ciphers\/chacha|hashes\/(sha2|hkdf))|\/winternitz\.ts$/;

/** Writes the series runner with quick primitives in place of the real ones, and perhaps a rule broken. */
export async function bundleSeries(root, outfile, brokenRule = undefined) {
  const plugin = {
    name: 'simulation',
    setup(bundler) {
      bundler.onResolve({ filter: PRIMITIVES }, () => ({ path: join(root, 'test/simulation/quick-primitives.ts') }));
      bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
        if (!brokenRule || path !== join(root, brokenRule.file)) return undefined;
        const source = await readFile(path, 'utf8');
        if (!source.includes(brokenRule.from)) throw new Error(`${brokenRule.file} no longer holds the rule to break`);
        return { contents: source.replace(brokenRule.from, brokenRule.to), loader: 'ts' };
      });
    },
  };
  const entryPoints = [join(root, 'test/simulation/series.ts')];
  await build({ entryPoints, outfile, bundle: true, platform: 'node', format: 'esm', plugins: [plugin] });
}
