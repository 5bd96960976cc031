import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ROOT } from '../../scripts/project.js';
import { againstPlainYjs } from './against-plain-yjs.ts';
import type { Benchmark } from './benchmark.ts';
import { exportLongHistory } from './export-long-history.ts';
import { fileMemory } from './file-memory.ts';
import { fileMemoryInBrowser } from './file-memory-in-browser.ts';
import { largeGroup } from './large-group.ts';
import { openLongHistory } from './open-long-history.ts';
import { openLongPage } from './open-long-page.ts';
import { pageCost } from './page-cost.ts';
import { relayConnections } from './relay-connections.ts';
import { relayIngest } from './relay-ingest.ts';
import { scrollLongHistory } from './scroll-long-history.ts';
import { searchLongHistory } from './search-long-history.ts';
import { verifyP256 } from './verify-p256.ts';

const BENCHMARKS: Benchmark[] = [
  ...againstPlainYjs('chromium'),
  ...againstPlainYjs('firefox'),
  verifyP256,
  ...relayIngest,
  relayConnections,
  openLongPage,
  openLongHistory,
  scrollLongHistory,
  ...searchLongHistory,
  exportLongHistory,
  ...largeGroup,
  ...pageCost,
  fileMemory,
  fileMemoryInBrowser,
];

function table(rows: readonly string[][]): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(width(column)) : cell.padStart(width(column));
  return rows.map((row) => row.map(pad).join('  ')).join('\n');
}

const wanted = process.argv.slice(2);
const names = BENCHMARKS.map(({ name }) => name);
if (wanted.some((name) => !names.includes(name))) {
  console.error(`Usage: npm run bench [-- NAME...]\nNames: ${names.join(', ')}`);
  process.exit(2);
}

/** The figures so far are still printed. */
function fail(error: unknown): undefined {
  console.error(error);
  process.exitCode = 1;
}

const REPORT = join(ROOT, 'dist', 'bench.json');
await mkdir(join(ROOT, 'dist'), { recursive: true });
/** A run of some benchmarks leaves the figures of the others as they were. */
const earlier = wanted.length > 0 ? JSON.parse(await readFile(REPORT, 'utf8').catch(() => '[]')) : [];
const results = [];

function writeReport(): Promise<void> {
  const fresh = results.map(({ name, ours, baseline, ratio }) => ({ name, ours, baseline, ratio }));
  const report = [...earlier.filter(({ name }) => !wanted.includes(name)), ...fresh];
  return writeFile(REPORT, `${JSON.stringify(report, null, 2)}\n`);
}

const chosen = BENCHMARKS.filter(({ name }) => wanted.length === 0 || wanted.includes(name));
for (const [index, benchmark] of chosen.entries()) {
  console.error(`Running ${benchmark.name}`);
  const measured = await benchmark.run().catch(fail);
  if (measured)
    console.error(`  ${measured.ours.toFixed(1)} against ${measured.baseline.toFixed(1)} ${benchmark.unit}`);
  if (measured) results.push({ ...benchmark, ...measured, ratio: measured.ours / measured.baseline });
  await writeReport();
  if (chosen[index + 1]?.tidy !== benchmark.tidy) await benchmark.tidy?.().catch(fail);
}

const rows = results.map(({ name, unit, ours, baseline, ratio, target }) => [
  name,
  `${ours.toFixed(1)} ${unit}`,
  `${baseline.toFixed(1)} ${unit}`,
  ratio.toFixed(2),
  target === undefined ? '' : `${target}, ${ratio <= target ? 'met' : 'missed'}`,
]);
console.log(`\n${table([['Benchmark', 'Ours', 'Baseline', 'Ratio', 'Target'], ...rows])}\n`);
for (const { name, notes } of results) for (const note of notes) console.log(`${name}: ${note}`);

const missed = results.filter(({ ratio, target }) => target !== undefined && !(ratio <= target));
if (missed.length > 0) fail(`Missed: ${missed.map(({ name }) => name).join(', ')}`);
// The baseline's server leaves timers running.
process.exit();
