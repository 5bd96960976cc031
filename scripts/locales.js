import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { UserError } from './project.js';

/**
 * Merges one language's JSON files into the single table that browsers read.
 * @param {string} folder
 * @returns {Promise<Record<string, unknown>>}
 */
export async function mergeMessages(folder) {
  /** @type {Record<string, unknown>} */
  const merged = {};
  /** @type {Map<string, string>} */
  const definedIn = new Map();
  for (const file of (await readdir(folder)).filter((name) => name.endsWith('.json')).sort()) {
    for (const [key, message] of Object.entries(JSON.parse(await readFile(join(folder, file), 'utf8')))) {
      // Browsers look a message up without regard to letter case.
      const earlier = definedIn.get(key.toLowerCase());
      if (earlier) throw new UserError(`The message "${key}" is defined in both ${earlier} and ${file}.`);
      definedIn.set(key.toLowerCase(), file);
      merged[key] = message;
    }
  }
  return merged;
}
