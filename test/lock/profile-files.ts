import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'puppeteer-core';
import { readHeader } from '../../core/lock/header.ts';

/** What a thief would copy. A running browser may delete a file at any moment. */
export function filesOf(profile: string): { path: string; data: Buffer }[] {
  return readdirSync(profile, { withFileTypes: true }).flatMap((entry) => {
    const path = join(profile, entry.name);
    try {
      return entry.isDirectory() ? filesOf(path) : entry.isFile() ? { path, data: readFileSync(path) } : [];
    } catch (error) {
      if (error.code === 'ENOENT') return [];
      throw error;
    }
  });
}

/** A key is looked for by halves, since a database may split it between two blocks. */
function formsOf(secret: string | Uint8Array): Buffer[] {
  if (typeof secret === 'string') return [Buffer.from(secret), Buffer.from(secret, 'utf16le')];
  const bytes = Buffer.from(secret);
  const texts = [bytes.toString('base64').slice(0, 24), bytes.toString('hex').slice(0, 32)];
  return [bytes.subarray(0, 16), bytes.subarray(-16), ...texts.flatMap(formsOf)];
}

/** For each secret that is found, the files that hold it. */
export function search(profile: string, secrets: Record<string, string | Uint8Array>): Record<string, string[]> {
  const files = filesOf(profile);
  const found = Object.entries(secrets).map(([label, secret]) => {
    const forms = formsOf(secret);
    return [label, files.filter(({ data }) => forms.some((form) => data.includes(form))).map(({ path }) => path)];
  });
  return Object.fromEntries(found.filter(([, paths]) => paths.length > 0));
}

/** The header of the one database there is, from the private file or else from its row. */
export async function headerIn(page: Page) {
  const bytes = await page.evaluate(async () => {
    const [{ name }, ...others] = await indexedDB.databases();
    if (others.length > 0) throw new Error('There is more than one database');
    const result = (request) => new Promise((done) => request.addEventListener('success', () => done(request.result)));
    const database = await result(indexedDB.open(name));
    const row = await result(database.transaction('rows').objectStore('rows').get('vault'));
    database.close();
    if (row) return [...row];
    const file = await (await (await navigator.storage.getDirectory()).getFileHandle(name)).getFile();
    return [...new Uint8Array(await file.arrayBuffer())];
  });
  return readHeader(Uint8Array.from(bytes));
}
