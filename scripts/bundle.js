import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as esbuild from 'esbuild';
import { buildWidgetScript } from './bundle-widgets.js';
import { emojiData } from './emoji-data.js';
import { licencesOf } from './licences.js';
import { mergeMessages } from './locales.js';
import { manifestFor } from './manifest.js';
import { oneFirstChunk } from './one-first-chunk.js';
import { ROOT } from './project.js';
import { put } from './put.js';
import { splitWorker } from './split-worker.js';
import { usedIcons } from './used-icons.js';
import { wholePolyfill } from './whole-polyfill.js';

const SCRIPTS = [
  'background/node-worker.ts',
  'background/openpgp-worker.ts',
  'background/work-worker.ts',
  'content/main.ts',
  'content/frame/main.tsx',
  'popup/wake.ts',
];
/** Loaded with `import()`. */
const MODULES = ['content/marks.ts'];
/** Split, so that the popup opens without the code that few screens need. */
const APP = 'popup/main.tsx';
const PAGES = ['content/frame/badge.html', 'popup/index.html'];

/** This library is under the LGPL, so it ships as published, in a file that a user can replace. */
const OPENPGP_FILES = { 'openpgp.min.js': 'dist/openpgp.min.js', 'LICENSE.txt': 'LICENSE' };

/** Chromium's service worker cannot start a Worker, so it has a document do that. */
const ONLY_FOR = {
  chromium: { scripts: ['background/offscreen.ts'], pages: ['background/offscreen.html'] },
  firefox: { scripts: ['background/main.ts'], pages: [] },
};

/**
 * Replaces `folder` with the extension, ready to load unpacked. The code loses its white space, which slows every
 * start, and keeps its names, so that anyone can read what holds their keys.
 * @param {object} options
 * @param {import('./manifest.js').Target} options.target
 * @param {readonly string[]} options.relays
 * @param {readonly import('../core/ports.ts').IceServer[]} [options.iceServers] None unless given.
 * @param {string} options.folder
 * @returns {Promise<esbuild.Metafile>} What went into each bundle.
 */
export async function buildExtension({ target, relays, iceServers = [], folder }) {
  const common = /** @satisfies {esbuild.BuildOptions} */ ({
    absWorkingDir: ROOT,
    outbase: ROOT,
    outdir: folder,
    bundle: true,
    target: 'es2023',
    // Drops the other browser's branches.
    minifySyntax: true,
    minifyWhitespace: true,
    // A linked node_modules would otherwise put its real path into the bundles.
    preserveSymlinks: true,
    define: {
      BUILD_TARGET: JSON.stringify(target),
      BUILD_RELAYS: JSON.stringify(relays),
      BUILD_ICE_SERVERS: JSON.stringify(iceServers),
    },
    plugins: [usedIcons, emojiData, wholePolyfill],
    legalComments: 'none',
    metafile: true,
    write: false,
  });
  const builds = await Promise.all([
    esbuild.build({ ...common, entryPoints: [...SCRIPTS, ...ONLY_FOR[target].scripts], format: 'iife' }),
    ...(target === 'chromium' ? [splitWorker(common)] : []),
    esbuild.build({ ...common, entryPoints: MODULES, format: 'esm' }),
    esbuild.build({
      ...common,
      entryPoints: [APP],
      plugins: [...common.plugins, oneFirstChunk(APP)],
      format: 'esm',
      splitting: true,
      chunkNames: 'popup/[name]-[hash]',
    }),
  ]);
  const metafile = {
    inputs: Object.assign({}, ...builds.map((build) => build.metafile.inputs)),
    outputs: Object.assign({}, ...builds.map((build) => build.metafile.outputs)),
  };

  await rm(folder, { recursive: true, force: true });
  for (const { path, contents } of builds.flatMap(({ outputFiles }) => outputFiles)) {
    // Each chunk imports the app's entry, and so gets a copy of its style sheet.
    if (!/-\w{8}\.css$/.test(path)) await put(path, contents);
  }
  for (const page of [...PAGES, ...ONLY_FOR[target].pages]) {
    await put(join(folder, page), await readFile(join(ROOT, page)));
  }
  for (const [name, source] of Object.entries(OPENPGP_FILES)) {
    await put(join(folder, 'openpgp', name), await readFile(join(ROOT, 'node_modules', 'openpgp', source)));
  }
  // Never run here: the app offers it to save.
  await buildWidgetScript(join(folder, 'widgets'));
  const assets = join(ROOT, 'assets');
  for (const icon of (await readdir(join(assets, 'icons'))).filter((name) => /\.(png|svg)$/.test(name))) {
    await put(join(folder, 'icons', icon), await readFile(join(assets, 'icons', icon)));
  }
  for (const locale of await readdir(join(assets, '_locales'), { withFileTypes: true })) {
    if (!locale.isDirectory()) continue;
    const messages = await mergeMessages(join(assets, '_locales', locale.name));
    await put(join(folder, '_locales', locale.name, 'messages.json'), JSON.stringify(messages, null, 2));
  }
  await put(join(folder, 'manifest.json'), JSON.stringify(manifestFor(target), null, 2));
  await put(join(folder, 'LICENSES.txt'), await licencesOf(metafile, ['node_modules/openpgp']));
  return metafile;
}
