import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { command } from '../processes.js';
import { atLeast, table } from '../table.js';
import { race } from '../timing.js';
import { fileOf, scratch } from '../workloads.js';

const JOBS = 1000;
/** One process a job is timed on this many jobs, and scaled up. */
const SAMPLE = 50;

export function batch(): void {
  const files = Array.from({ length: JOBS }, (_, seed) => fileOf('genes', 100, 100, seed));
  const folders: string[] = [];
  const onWorkers = (jobs: number) => (): void => {
    folders.push(mkdtempSync(join(scratch, 'batch-')));
    command('batch', ...files, '--out', folders[folders.length - 1], '--jobs', `${jobs}`);
  };
  let expected: string[] = [];
  const apart = (): unknown => (expected = files.slice(0, SAMPLE).map((file) => command(file)));
  const [one, two, sample] = race([onWorkers(1), onWorkers(2), apart], { rounds: 3 });
  for (const folder of folders) {
    for (const [k, newick] of expected.entries())
      assert.equal(readFileSync(join(folder, basename(files[k])), 'utf8'), newick);
  }
  const processes = (sample * JOBS) / SAMPLE;
  const row = table(`batch: ${JOBS} jobs of 100 x 100 genes`, ['Run', 'Seconds', 'Against two workers']);
  row('--jobs 2', two / 1000, 1);
  row('--jobs 1', one / 1000, atLeast(one / two, 1.7));
  row(`One process a job, in turn (${SAMPLE} timed)`, processes / 1000, atLeast(processes / two, 10));
}
