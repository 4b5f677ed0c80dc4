// Prints each method's errors, and puts the same tables at the end of docs/accuracy.md.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { METHODS } from '../../dist/consensus/methods/table.js';
import { consensus, parseTrees } from '../../dist/index.js';
import { posteriors, type Scenario, SIMULATED } from '../accuracy/samples.js';
import { type Score, score } from '../accuracy/score.js';
import { fromNodes } from '../tree.js';

const PAGE = new URL('../../docs/accuracy.md', import.meta.url);

type Errors = Score & { ancestorError: number };
const TABLES: [keyof Errors, string][] = [
  ['falseClades', 'False clades'],
  ['missedClades', 'Missed clades'],
  ['ageError', 'Error in ages at the default heights, in percent'],
  ['ancestorError', 'Error in ages with `--height ancestor-median`, in percent'],
];

/** By replicate, then by method. */
function errorsOf({ replicates, replicate }: Scenario): Errors[][] {
  return Array.from({ length: replicates }, (_, k) => {
    const { truth, sample } = replicate(k + 1);
    assert.deepEqual(score(truth, truth), { falseClades: 0, missedClades: 0, ageError: 0 });
    const trees = parseTrees(sample, { missing: 'graft' });
    return METHODS.map((method) => {
      const [usual, byAncestor] = [undefined, 'ancestor-median' as const].map((height) =>
        score(fromNodes(consensus(trees, { method, height }).nodes), truth),
      );
      return { ...usual, ancestorError: byAncestor.ageError };
    });
  });
}

function meanAndError(values: number[]): string {
  const mean = values.reduce((a, b) => a + b) / values.length;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
  return `${mean.toFixed(1)} ± ${Math.sqrt(variance / values.length).toFixed(1)}`;
}

export function accuracy(): void {
  const folder = process.env.TROPICAL_MEDIAN_REFERENCE;
  const scenarios = [...(folder ? posteriors(join(folder, 'data/truth')) : []), ...SIMULATED];
  const errors = scenarios.map(errorsOf);
  const row = (cells: string[]): string => `| ${cells.join(' | ')} |\n`;
  const tables = TABLES.map(([measure, title]) => {
    const rows = scenarios.map(({ name }, k) =>
      row([name, ...METHODS.map((_, method) => meanAndError(errors[k].map((one) => one[method][measure])))]),
    );
    const head =
      row(['Sample', ...METHODS.map((method) => `\`${method}\``)]) + row(['---', ...METHODS.map(() => '---:')]);
    return `## ${title}\n\n${head}${rows.join('')}`;
  }).join('\n');
  console.log(`\n${tables}`);
  if (folder) {
    const [introduction] = (existsSync(PAGE) ? readFileSync(PAGE, 'utf8') : '# Accuracy\n\n').split(
      `## ${TABLES[0][1]}`,
    );
    writeFileSync(PAGE, introduction + tables);
  } else console.log('The BEAST samples need TROPICAL_MEDIAN_REFERENCE, so docs/accuracy.md is left as it is.');
}
