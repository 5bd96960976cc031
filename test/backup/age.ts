import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';

/** Skips a test where `age` is missing, and says why. In CI it fails instead. */
export function needAge(context) {
  if (spawnSync('sh', ['-c', 'age --version && script --version']).status === 0) return;
  const why = 'it needs age, and script from util-linux';
  if (process.env.CI === 'true') throw new Error(`This test cannot run: ${why}.`);
  console.warn(`Skipped "${context.task.name}": ${why}.`);
  context.skip(why);
}

/** Runs the real `age` in `folder`. It takes a passphrase only from a terminal, which `script` provides. */
export async function age(folder, args, passphrase) {
  const child = spawn('script', ['-qec', `age ${args}`, '/dev/null'], { cwd: folder });
  let [output, answered] = ['', 0];
  child.stdout.on('data', (data) => {
    output += data;
    for (; answered < output.split(/(?:Enter|Confirm) passphrase/).length - 1; answered++) {
      child.stdin.write(`${passphrase}\n`);
    }
  });
  const [status] = await once(child, 'close');
  if (status !== 0) throw new Error(`age failed: ${output}`);
}
