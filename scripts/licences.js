import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ROOT } from './project.js';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

/**
 * @param {string} folder
 * @returns {Promise<string>}
 */
async function noticeOf(folder) {
  const { name, version, license } = JSON.parse(await readFile(join(folder, 'package.json'), 'utf8'));
  const files = (await readdir(folder)).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file)).sort();
  const texts = await Promise.all(files.map((file) => readFile(join(folder, file), 'utf8')));
  return [`${name} ${version} (${license})`, ...texts.map((text) => text.trim())].join('\n\n');
}

/**
 * The project's licence, then that of every package that went into a bundle.
 * @param {import('esbuild').Metafile} metafile
 * @param {string[]} [unbundled] The folders of packages that ship beside the bundles.
 * @returns {Promise<string>}
 */
export async function licencesOf(metafile, unbundled = []) {
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  const folders = new Set([...inputs, ...unbundled].flatMap((input) => input.match(PACKAGE_FOLDER) ?? []));
  const notices = await Promise.all([...folders].sort().map((folder) => noticeOf(join(ROOT, folder))));
  const own = await readFile(join(ROOT, 'LICENSE'), 'utf8');
  return `${[own.trim(), ...notices].join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}
