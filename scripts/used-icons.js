import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ROOT } from './project.js';

const FOLDERS = ['content', 'popup'];

/** @returns {Promise<Set<string>>} Every name that the screens import from the icon library. */
async function importedNames() {
  const names = new Set();
  for (const folder of FOLDERS) {
    const files = await readdir(join(ROOT, folder), { recursive: true });
    for (const file of files.filter((name) => /\.tsx?$/.test(name))) {
      const imported = /\{([^}]*)\} from 'lucide-preact'/.exec(await readFile(join(ROOT, folder, file), 'utf8'));
      for (const name of imported?.[1]?.match(/\w+/g) ?? []) names.add(name);
    }
  }
  return names;
}

/**
 * The library's index names two thousand icons, and reading them all is most of a build's work. An icon that this
 * overlooks fails the build.
 * @type {import('esbuild').Plugin}
 */
export const usedIcons = {
  name: 'used-icons',
  setup(build) {
    build.onLoad({ filter: /lucide-preact\.mjs$/ }, async ({ path }) => {
      const names = await importedNames();
      const lines = (await readFile(path, 'utf8')).split('\n');
      const isUsed = (/** @type {string} */ line) =>
        line.match(/(?<=default as )\w+/g)?.some((name) => names.has(name));
      return { contents: lines.filter(isUsed).join('\n') };
    });
  },
};
