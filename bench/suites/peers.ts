import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseTrees } from '../../dist/index.js';
import { command, execute, isInstalled } from '../processes.js';
import { atLeast, table } from '../table.js';
import { race } from '../timing.js';
import { fileOf, scratch } from '../workloads.js';

const SIZE = 1000;

/** As BEAST writes it, since TreeAnnotator reads only NEXUS. */
function nexusFile(): string {
  const numbers = Array.from({ length: SIZE }, (_, k) => k + 1);
  const trees = readFileSync(fileOf('posterior', SIZE, SIZE), 'utf8')
    .replaceAll('t', '')
    .trimEnd()
    .split('\n');
  const lines = [
    `#NEXUS\nBegin taxa;\nDimensions ntax=${SIZE};\nTaxlabels\n${numbers.map((k) => `t${k}`).join('\n')}\n;\nEnd;`,
    `Begin trees;\nTranslate\n${numbers.map((k) => `${k} t${k}`).join(',\n')}\n;`,
    ...trees.map((tree, k) => `tree STATE_${k} = [&R] ${tree}`),
    'End;\n',
  ];
  const file = join(scratch, 'posterior.trees');
  writeFileSync(file, lines.join('\n'));
  return file;
}

export function peers(): void {
  const [file, output] = [nexusFile(), join(scratch, 'peer.out')];
  const time = (installed: boolean, program: string, args: string[]): number => {
    if (!installed) return Number.NaN;
    rmSync(output, { force: true });
    const [milliseconds] = race([() => execute(program, args)], { rounds: 1 });
    assert.equal(new Set(readFileSync(output, 'utf8').match(/\bt\d+/g)).size, SIZE);
    return milliseconds;
  };
  assert.equal(parseTrees(command(file)).taxa.length, SIZE);
  const [ours] = race([() => command(file)]);
  const row = table('peers: one 1000 x 1000 posterior file. The peers compute other summaries', [
    'Program',
    'Summary',
    'Seconds',
    'Against ours',
  ]);
  row('tropical-median', 'tropical median', ours / 1000, 1);
  const annotator = time(isInstalled('which', 'treeannotator'), 'treeannotator', [file, output]);
  row('TreeAnnotator', 'maximum clade credibility tree', annotator / 1000, atLeast(annotator / ours, 15));
  const script =
    'library(ape); paths <- commandArgs(TRUE); write.tree(consensus(read.nexus(paths[1]), p = 0.5, rooted = TRUE), paths[2])';
  const ape = time(isInstalled('Rscript', '-e', 'library(ape)'), 'Rscript', ['-e', script, file, output]);
  row('ape', 'majority rule, without lengths', ape / 1000, ape / ours);
}
