import { join } from 'node:path';
import { defaultRelays } from './default-relays.js';
import { installDependencies } from './dependencies.js';
import { TARGETS } from './manifest.js';
import { ROOT, runAsScript } from './project.js';

runAsScript(import.meta.url, async () => {
  const relays = defaultRelays(process.env.COTERIE_RELAYS);
  installDependencies();
  const { buildCommand, buildExtension } = await import('./bundle.js');
  await buildCommand();
  for (const target of TARGETS) await buildExtension({ target, relays, folder: join(ROOT, 'dist', target) });
  console.log(`Built dist/chromium, dist/firefox and dist/cli. Default relays: ${relays.join(', ')}`);
  return 0;
});
