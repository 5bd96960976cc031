import { join, relative } from 'node:path';
import * as esbuild from 'esbuild';
import { LATER_CODE } from './later-code.js';
import { ROOT } from './project.js';

const MAIN = 'background/main.ts';
const LATER = 'background/later';
const IMPORTS = /import\s*\{([^}]*)\}\s*from\s*"[^"]*";/;
const EXPORTS = /export\s*\{([^}]*)\};?\s*$/;

const nameOf = (/** @type {string} */ path) => relative(ROOT, path).replaceAll('\\', '/');

/**
 * @param {(importer: string) => boolean} isFirst Whether a module is in the first file, and so gets stand-ins.
 * @returns {esbuild.Plugin}
 */
const standIns = (isFirst) => ({
  name: 'stand-ins',
  setup(build) {
    build.onResolve({ filter: /^@|\.ts$/, namespace: 'file' }, ({ path, importer, resolveDir }) => {
      const module = path.startsWith('.') ? nameOf(join(resolveDir, path)) : path;
      return module in LATER_CODE && isFirst(nameOf(importer)) ? { namespace: 'stand-in', path: module } : undefined;
    });
    build.onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => {
      const lines = LATER_CODE[path]?.map((name) => `export const ${name} = standIn('${path}', '${name}');`) ?? [];
      return { contents: [`import { standIn } from './${LATER}.ts';`, ...lines].join('\n'), resolveDir: ROOT };
    });
    build.onResolve({ filter: /^later-code$/ }, ({ path }) => ({ namespace: path, path }));
    build.onLoad({ filter: /./, namespace: 'later-code' }, () => ({ contents: laterEntry(), resolveDir: ROOT }));
  },
});

/** It imports the worker too, so that all of the first file falls into the one chunk that the two share. */
function laterEntry() {
  const modules = Object.entries(LATER_CODE).map(([module, names], index) => ({
    line: `import { ${names.map((name) => `${name} as ${name}${index}`)} } from '${module.startsWith('@') ? '' : './'}${module}';`,
    field: `'${module}': { ${names.map((name) => `${name}: ${name}${index}`)} }`,
  }));
  const imports = modules.map(({ line }) => line).join('\n');
  return `import './${MAIN}';\n${imports}\nglobalThis.laterCode = { ${modules.map(({ field }) => field)} };`;
}

/**
 * @param {string} code
 * @param {RegExp} statement
 * @param {(names: string) => string} replace
 * @returns {Uint8Array} The module as a plain script.
 */
function asScript(code, statement, replace) {
  if (!statement.test(code)) throw new Error("The worker's code was not split as expected.");
  return Buffer.from(`"use strict";(()=>{${code.replace(statement, (_, names) => replace(names))}})();\n`);
}

/**
 * Builds Chromium's worker as `main.js` and `later.js`.
 * @param {esbuild.BuildOptions & { metafile: true, write: false, outdir: string, plugins: esbuild.Plugin[] }} common
 * @returns {Promise<{ metafile: esbuild.Metafile, outputFiles: { path: string, contents: Uint8Array }[] }>}
 */
export async function splitWorker(common) {
  const alone = await esbuild.build({
    ...common,
    entryPoints: [MAIN],
    plugins: [...common.plugins, standIns(() => true)],
  });
  const { metafile, outputFiles } = await esbuild.build({
    ...common,
    entryPoints: [MAIN, { in: 'later-code', out: LATER }],
    plugins: [...common.plugins, standIns((importer) => importer in alone.metafile.inputs)],
    format: 'esm',
    splitting: true,
    chunkNames: 'first',
  });
  const codeOf = (/** @type {string} */ name) => outputFiles.find(({ path }) => path.endsWith(name))?.text ?? '';
  const first = asScript(
    codeOf('first.js'),
    EXPORTS,
    (names) => `globalThis.firstCode={${names.replace(/([\w$]+) as ([\w$]+)/g, '$2:$1')}}`,
  );
  const later = asScript(
    codeOf('later.js'),
    IMPORTS,
    (names) => `const{${names.replaceAll(' as ', ':')}}=globalThis.firstCode;`,
  );
  /** @type {[built: string, name: string, entryPoint: string, contents: Uint8Array][]} */
  const files = [
    ['first.js', 'background/main.js', MAIN, first],
    ['later.js', `${LATER}.js`, LATER, later],
  ];
  const outputs = files.map(([built, name, entryPoint]) => [
    nameOf(join(common.outdir, name)),
    { ...Object.entries(metafile.outputs).find(([path]) => path.endsWith(built))?.[1], entryPoint, imports: [] },
  ]);
  return {
    metafile: { inputs: metafile.inputs, outputs: Object.fromEntries(outputs) },
    outputFiles: files.map(([, name, , contents]) => ({ path: join(common.outdir, name), contents })),
  };
}
