// Whether two commands print and write the same bytes, for every method, format and kind of workload.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { METHODS } from '../../dist/consensus/methods/table.js';
import { FILE_FORMATS } from '../../dist/report/formats.js';
import { WORKLOADS } from '../../dist/trees/simulate.js';
import { MAIN } from '../processes.js';
import { fileOf, scratch } from '../workloads.js';

const EXAMPLES = [
  'virus.trees --burnin 10% --thin 2 --annotate all --tips dated --height ancestor-median',
  'posterior.nwk --taxa t1,t2,t3,t4,t5 --bootstrap 20 --collapse 0.1',
  'genes.nwk --midpoint --rescale',
  'genes-with-gaps.nwk --missing graft --outgroup Outgroup',
  'genes-with-gaps.nwk --missing graft',
  'genes-with-gaps.nwk --missing drop --outgroup Outgroup --bad-outgroup guide',
];

function* cases(): Generator<string[]> {
  for (const file of WORKLOADS.map((kind) => fileOf(kind, 40, 25))) {
    for (const method of METHODS)
      for (const format of FILE_FORMATS) yield [file, '--method', method, '--format', format];
    for (const words of ['inspect', 'compare', 'distances', 'cluster -k 2']) yield [...words.split(' '), file];
    for (const flag of ['--vertices', '--symmetric']) yield [file, flag];
  }
  for (const words of EXAMPLES)
    for (const method of METHODS) yield `examples/${words} --method ${method} --support --format json`.split(' ');
}

/** Text goes to standard output, and the other formats to a file. */
function outcome(main: string, words: string[]): string {
  const file = join(scratch, 'output');
  rmSync(file, { force: true });
  const output = /^(pdf|png|html|nexus)$/.test(words[words.length - 1]) ? ['-o', file] : [];
  const { status, stdout } = spawnSync(process.execPath, [main, ...words, ...output], { encoding: 'latin1' });
  return `${status}\n${stdout}\n${existsSync(file) ? readFileSync(file, 'latin1') : ''}`;
}

export function sameBytes(other: string): void {
  const all = [...cases()];
  const differing = all.filter((words) => outcome(MAIN, words) !== outcome(other, words));
  for (const words of differing) console.log(`differs: ${words.join(' ')}`);
  console.log(`${all.length - differing.length} of ${all.length} runs give the same bytes.`);
  if (differing.length > 0) process.exitCode = 1;
}
