import { cp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Page } from 'puppeteer-core';
import { ROOT } from '../../../scripts/project.js';
import type { TestBrowser } from '../../support/browser.ts';

export type Way = 'direct' | 'relay';

/** One of the two chats that are measured against each other, with a history on its server. */
export interface Rival {
  extension: string;
  code: string;
  /** Gives the page that asks for a code. */
  askForCode(browser: TestBrowser): Promise<Page>;
  holdsAll(page: Page): Promise<boolean>;
  /** Throws unless every message is there. */
  check(page: Page): Promise<void>;
  /** Opens the chat, and resolves once it would send that way. The others must be opening it too. */
  connect(browser: TestBrowser, way: Way): Promise<Page>;
  /** Closes that page, and leaves the settings as they were before `connect`. */
  disconnect(page: Page): Promise<void>;
  route: string;
  /** Leaves nothing of the extension running. */
  cool(browser: TestBrowser): Promise<void>;
  /** What the last message sent by the server took on the wire. */
  bytesSent(): Promise<number>;
  /** Leaves the browser listening to this many groups, as it would be left by someone who is away. */
  idleWith(browser: TestBrowser, groups: number): Promise<void>;
  close(): Promise<unknown>;
}

export async function withProbe(extension: string): Promise<string> {
  const page = join(extension, 'popup', 'index.html');
  await cp(join(ROOT, 'test', 'bench', 'rivals', 'probe.js'), join(extension, 'popup', 'probe.js'));
  await writeFile(page, (await readFile(page, 'utf8')).replace('<script', '<script src="probe.js"></script><script'));
  // The driver keeps this file open in a tab, where it would count as the extension's memory.
  await writeFile(join(extension, 'LICENSES.txt'), 'A blank page.');
  return extension;
}
