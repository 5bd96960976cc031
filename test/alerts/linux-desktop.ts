import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { temporaryDirectory } from '../support/relay-process.ts';

const PYTHON = '/usr/bin/python3';

export const DESKTOP_NEEDS = 'it needs dbus-daemon, python3-dbus and python3-gi';
export const canStartDesktop = () =>
  spawnSync('sh', ['-ec', `command -v dbus-daemon; ${PYTHON} -c "import dbus, gi"`]).status === 0;

/** A session bus of its own with a notification service on it, as a Linux desktop has. */
export async function startDesktop() {
  const folder = temporaryDirectory();
  const address = `unix:path=${join(folder, 'bus')}`;
  const policy =
    '<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy>';
  writeFileSync(join(folder, 'bus.conf'), `<busconfig><listen>${address}</listen>${policy}</busconfig>`);
  const bus = spawn('dbus-daemon', [`--config-file=${join(folder, 'bus.conf')}`, '--print-address']);
  await once(bus.stdout, 'data');
  const service = spawn(PYTHON, [join(import.meta.dirname, 'notification-service.py'), address], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface(service.stdout);
  await once(lines, 'line');

  const up = new Map();
  const all = [];
  lines.on('line', (line) => {
    const { shown, closed, title, body } = JSON.parse(line);
    if (closed) return void up.delete(closed);
    // Without the marks that fence in a text's direction, and the line on which Chromium names the extension.
    up.set(shown, `${title} | ${body.split('\n').at(-1).replaceAll('&gt;', '>')}`.replace(/[\u2068\u2069]/g, ''));
    all.push(up.get(shown));
  });
  return {
    address,
    all,
    showing: () => [...up.values()],
    click: () => service.stdin.write(`${[...up.keys()].at(-1)}\n`),
    stop() {
      service.kill();
      bus.kill();
    },
  };
}
