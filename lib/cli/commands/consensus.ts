import type { Command } from 'commander';
import { checkJobOptions } from '../../api/conflicts.js';
import type { JobOptions } from '../../api/job-options.js';
import { runJob } from '../../node/job.js';
import { FILE_FORMATS as FORMATS } from '../../report/formats.js';
import { inputsOf, outputTo, sourcesOf } from '../files.js';
import {
  addExamples,
  addFlags,
  type CommonFlags,
  chooseFormat,
  formatFlag,
  outputFlag,
  quietFlag,
  resourceFlags,
} from '../flags.js';
import { sayNotices, withProgress } from '../terminal.js';
import { consensusFlags, figureFlags, readingFlags } from '../tree-flags.js';

async function run(files: string[], { output, quiet, ...flags }: JobOptions & CommonFlags): Promise<void> {
  const options = { ...flags, format: chooseFormat(FORMATS, { ...flags, output, quiet }) };
  checkJobOptions(options);
  const write = outputTo(output, inputsOf(files, flags));
  const { content, notices } = await withProgress(quiet, (poll) => runJob(sourcesOf(files), options, poll));
  sayNotices(notices, quiet);
  await write([content]);
}

export function define(command: Command): void {
  command
    .description('Prints one tree that stands for many: their exact tropical median, or another summary.')
    .argument('[file...]', 'Newick, NEXUS or RevBayes logs, plain or gzipped; "-" or a pipe for standard input')
    .action(run);
  addFlags(command, {
    Output: [
      outputFlag(),
      formatFlag(FORMATS, `${FORMATS.join(', ')} (default: by the extension of -o, else newick)`),
      quietFlag(),
    ],
    Reading: readingFlags(),
    Consensus: consensusFlags(),
    Figures: figureFlags(),
    Resources: resourceFlags(),
  });
  addExamples(
    command,
    'genes.nwk',
    'run1.trees run2.trees --burnin 10% --method hipstr --height ancestor-median --annotate all -o summary.nex',
    'raxml.tre --outgroup Gallus --missing graft --method greedy -o report.html',
  );
}
