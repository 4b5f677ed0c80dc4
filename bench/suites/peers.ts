import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { compareMethods, parseTrees } from '../../dist/index.js';
import { command, execute, isInstalled } from '../processes.js';
import { atLeast, table } from '../table.js';
import { race } from '../timing.js';
import { fileOf, fileWith, scratch, withRates } from '../workloads.js';

const SIZE = 1000;
const APE =
  'library(ape); paths <- commandArgs(TRUE); write.tree(consensus(read.nexus(paths[1]), p = 0.5, rooted = TRUE), paths[2])';

/** As BEAST writes it, since TreeAnnotator reads only NEXUS. */
function nexusFile(name: string, trees: string[]): string {
  const numbers = Array.from({ length: SIZE }, (_, k) => k + 1);
  return fileWith(name, [
    `#NEXUS\nBegin taxa;\nDimensions ntax=${SIZE};\nTaxlabels\n${numbers.map((k) => `t${k}`).join('\n')}\n;\nEnd;`,
    `Begin trees;\nTranslate\n${numbers.map((k) => `${k} t${k}`).join(',\n')}\n;`,
    ...trees.map((tree, k) => `tree STATE_${k} = [&R] ${tree.replace(/t(?=\d)/g, '')}`),
    'End;',
  ]);
}

function assertSameClades(ours: string, theirs: Uint8Array): void {
  const [one, reference] = [ours, theirs].map((text) => parseTrees(text, { topologies: true, negative: 'zero' }));
  const [{ falseClades, missedClades }] = compareMethods(one, { methods: ['majority'], reference }).methods;
  assert.deepEqual([falseClades, missedClades], [0, 0]);
}

export function peers(): void {
  const source = fileOf('posterior', SIZE, SIZE);
  const plain = nexusFile('plain.trees', readFileSync(source, 'utf8').trimEnd().split('\n'));
  const rates = nexusFile('rates.trees', withRates(source));
  const output = join(scratch, 'peer.out');
  const mcc = ['--method', 'mcc', '--format', 'nexus'];
  const annotator = { name: 'TreeAnnotator', installed: isInstalled('which', 'treeannotator'), target: 20 };
  const contests = [
    { ...annotator, task: 'MCC tree and ages', ours: [plain, ...mcc], theirs: ['treeannotator', plain, output] },
    {
      ...annotator,
      task: 'MCC tree, ages and rates',
      ours: [rates, ...mcc, '--annotate', 'rate'],
      theirs: ['treeannotator', rates, output],
    },
    {
      name: 'ape',
      installed: isInstalled('Rscript', '-e', 'library(ape)'),
      target: 1,
      task: 'Majority rule',
      ours: [plain, '--method', 'majority'],
      theirs: ['Rscript', '-e', APE, plain, output],
    },
  ];
  const columns = ['Task', 'Peer', 'Peer, s', 'Ours, s', 'Peer / ours'];
  const row = table('peers: the same tree from one 1000 x 1000 posterior', columns);
  for (const { name, installed, target, task, ours, theirs } of contests) {
    if (!installed) {
      row(task, name, Number.NaN, '', '');
      continue;
    }
    const peer = (): unknown => {
      rmSync(output, { force: true });
      return execute(theirs[0], theirs.slice(1));
    };
    const [slow, fast] = race([peer, () => command(...ours)], { rounds: 3 });
    assertSameClades(command(...ours), readFileSync(output));
    row(task, name, slow / 1000, fast / 1000, atLeast(slow / fast, target));
  }
}
