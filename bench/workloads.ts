import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseTrees, simulate, type TreeSet, type Workload } from '../dist/index.js';

export const scratch = mkdtempSync(join(tmpdir(), 'tropical-median-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export function fileOf(kind: Workload, trees: number, taxa: number, seed = 1): string {
  const file = join(scratch, `${kind}-${trees}-${taxa}-${seed}.nwk`);
  if (!existsSync(file)) writeFileSync(file, `${[...simulate(kind, { trees, taxa, seed })].join('\n')}\n`);
  return file;
}

export const treesOf = (...args: Parameters<typeof fileOf>): TreeSet => parseTrees(readFileSync(fileOf(...args)));

/** The first trees of the authors' file for this many leaves, if it is there, and else simulated ones of the same kind. */
export function paperTrees(count: number, leaves: number): { trees: TreeSet; source: string } {
  const folder = process.env.TROPICAL_MEDIAN_REFERENCE;
  const theirs = folder && join(folder, `data/table3/300trees-${leaves}leaves.txt`);
  const file = theirs && existsSync(theirs) ? theirs : fileOf('random', 300, leaves);
  const lines = readFileSync(file, 'utf8').split('\n', count);
  return { trees: parseTrees(lines.join('\n')), source: file === theirs ? "authors'" : 'simulated' };
}
