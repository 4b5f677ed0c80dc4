import type { Command } from 'commander';
import { readBytes } from '../../node/lists.js';
import { packageFile } from '../../node/package-files.js';
import { outputTo } from '../files.js';
import { addExamples, addFlags, type CommonFlags, outputFlag } from '../flags.js';

export function define(command: Command): void {
  command
    .description(
      'Writes one HTML file that summarises trees in a browser. It needs no installation, and sends nothing anywhere.',
    )
    .action(({ output }: CommonFlags) => outputTo(output)([readBytes(packageFile('dist/page.html') as string)]));
  addFlags(command, { Options: [outputFlag()] });
  addExamples(command, 'page -o tropical-median.html');
}
