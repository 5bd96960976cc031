import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** What the scripts keep between runs: profiles, relay data, downloaded browsers. */
export const LOCAL = join(ROOT, '.local');

/** For a bundle that Node runs as a module: some libraries are CommonJS, and ask for Node's own modules. */
export const REQUIRE_BANNER = { js: "const require = (await import('node:module')).createRequire(import.meta.url);" };

/** A failure that the user can mend, so it is printed without a stack. */
export class UserError extends Error {}

/**
 * Runs `main` if the module is the script that Node was started with.
 * @param {string} moduleUrl
 * @param {(args: string[]) => Promise<number>} main Gives the exit code.
 * @returns {void}
 */
export function runAsScript(moduleUrl, main) {
  const script = process.argv[1];
  if (!script || realpathSync(script) !== fileURLToPath(moduleUrl)) return;
  main(process.argv.slice(2)).then(
    (code) => {
      process.exitCode = code;
    },
    (error) => {
      console.error(error instanceof UserError ? error.message : error);
      process.exitCode = 1;
    },
  );
}
