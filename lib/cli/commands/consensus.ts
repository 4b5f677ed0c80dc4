import type { Command } from 'commander';
import { checkJobOptions, type JobOptions, runJob } from '../../batch/job.js';
import { FORMATS } from '../../report/formats.js';
import { outputTo, sourcesOf } from '../files.js';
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
import { consensusFlags, readingFlags } from '../tree-flags.js';

async function run(files: string[], { output, quiet, ...flags }: JobOptions & CommonFlags): Promise<void> {
  const options = { ...flags, format: chooseFormat(FORMATS, { ...flags, output }) };
  checkJobOptions(options);
  const write = outputTo(output, [...files, flags.weights, flags.taxa, flags.contains]);
  const { text, notices } = await withProgress(quiet, (poll) => runJob(sourcesOf(files), options, poll));
  sayNotices(notices, quiet);
  await write([text]);
}

export function define(command: Command): void {
  command
    .description('Prints the exact tropical median of rooted trees with branch lengths.')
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
    Resources: resourceFlags(),
  });
  addExamples(
    command,
    'genes.nwk',
    'run1.trees run2.trees --burnin 10% --support -o median.nex',
    'raxml.tre --outgroup Gallus --missing prune --rescale -o report.html',
  );
}
