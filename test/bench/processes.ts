import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { TestBrowser } from '../support/browser.ts';

/** The sum of what `read` finds in one file of each of a browser's processes. */
export function sumOverProcesses({ driver }: TestBrowser, file: string, read: (text: string) => number): number {
  const ids = execFileSync('pgrep', ['-g', `${driver.process().pid}`], { encoding: 'utf8' }).match(/\d+/g);
  return ids.reduce((sum, id) => {
    try {
      return sum + read(readFileSync(`/proc/${id}/${file}`, 'utf8'));
    } catch (error) {
      // It has just ended.
      if (error.code === 'ENOENT' || error.code === 'ESRCH') return sum;
      throw error;
    }
  }, 0);
}
