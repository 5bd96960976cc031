import { spawn } from 'node:child_process';
import { once } from 'node:events';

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
