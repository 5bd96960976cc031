import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ROOT, UserError } from './project.js';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

const README_SECTION = /^#+ *licen[cs]e *\r?\n([\s\S]*?)(?=^#+ |(?![\s\S]))/im;

/**
 * Some packages have their licence only as a section of the README.
 * @param {string} folder
 * @returns {Promise<string[]>}
 */
async function licenceTexts(folder) {
  const names = (await readdir(folder)).sort();
  const read = (/** @type {RegExp} */ pattern) =>
    Promise.all(names.filter((name) => pattern.test(name)).map((name) => readFile(join(folder, name), 'utf8')));
  const texts = await read(/^(licen[cs]e|copying|notice)/i);
  if (texts.length > 0) return texts;
  const sections = (await read(/^readme/i)).flatMap((text) => README_SECTION.exec(text)?.[1] ?? []);
  return sections.filter((section) => /copyright/i.test(section));
}

/**
 * @param {string} folder
 * @returns {Promise<string>}
 */
export async function noticeOf(folder) {
  const { name, version, license } = JSON.parse(await readFile(join(folder, 'package.json'), 'utf8'));
  const texts = await licenceTexts(folder);
  if (texts.length === 0) throw new UserError(`${name} ${version} has no licence text, so it cannot be shipped.`);
  // The LGPL is a set of additions to the GPL, and asks for a copy of both.
  if (/LGPL-3/.test(license)) texts.push(await readFile(join(ROOT, 'scripts', 'GPL-3.0.txt'), 'utf8'));
  if (/GPL|MPL/.test(license)) texts.push(`Unchanged. Its source is in the npm package ${name}@${version}.`);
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
