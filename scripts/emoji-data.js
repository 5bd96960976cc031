import { readFile } from 'node:fs/promises';

const TONES = 5;

/**
 * Leaves out of the emoji table what the picker does not use, which is most of it.
 * @type {import('esbuild').Plugin}
 */
export const emojiData = {
  name: 'emoji-data',
  setup(bundler) {
    bundler.onLoad({ filter: /emojibase-data[\\/]\w+[\\/]compact\.json$/ }, async ({ path }) => {
      /** @type {typeof import('emojibase-data/en/compact.json').default} */
      const all = JSON.parse(await readFile(path, 'utf8'));
      const used = all
        .toSorted((a, b) => (a.order ?? 0) - (b.order ?? 0))
        .map(({ group, label, tags, unicode, skins }) => ({
          group,
          label,
          tags,
          unicode,
          skins: skins?.length === TONES ? skins.map((skin) => ({ unicode: skin.unicode })) : undefined,
        }));
      return { contents: `export default JSON.parse(${JSON.stringify(JSON.stringify(used))})` };
    });
  },
};
