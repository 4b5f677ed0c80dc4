import type { Command } from 'commander';
import { type InputOptions, readOptionsOf } from '../../batch/job.js';
import { FORMAT_VERSION } from '../../consensus/result.js';
import { writeJson } from '../../formats/tables/json-writer.js';
import { inspectTrees } from '../../node/read.js';
import { describeInspection } from '../../report/inspection.js';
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
import { readingFlags } from '../tree-flags.js';

const FORMATS = ['text', 'json'] as const;
type Flags = InputOptions & CommonFlags & { format?: (typeof FORMATS)[number] };

async function run(files: string[], flags: Flags): Promise<void> {
  const write = outputTo(flags.output, [...files, flags.taxa]);
  const report = await withProgress(flags.quiet, async (poll) =>
    inspectTrees(sourcesOf(files), readOptionsOf(flags, poll)),
  );
  sayNotices(report.notices, flags.quiet);
  const format = chooseFormat(FORMATS, flags);
  await write(format === 'json' ? writeJson({ formatVersion: FORMAT_VERSION, ...report }) : describeInspection(report));
}

export function define(command: Command): void {
  command
    .description(
      'Describes tree files: format, taxa and their coverage, rooting, heights, and whether consensus accepts them.',
    )
    .argument('[file...]', 'tree files; "-" or a pipe for standard input')
    .action(run);
  addFlags(command, {
    Output: [outputFlag(), formatFlag(FORMATS), quietFlag()],
    Reading: readingFlags(),
    Resources: resourceFlags(),
  });
  addExamples(command, 'inspect genes.tre', 'inspect genes.tre --midpoint --missing prune --format json');
}
