// The help of the default command fits a screen. "--help all" has the rest.
import type { Command, Option } from 'commander';

/** Each with a description that fits one line. */
const COMMON: Record<string, string> = {
  '--auto': 'choose all that you do not give, and say why',
  '--output': 'tree.pdf, .svg, .png, .nex, .nwk, .json or report.html',
  '--method': 'median (default), symmetric, majority, hipstr, quartet, ...',
  '--burnin': 'trees to drop from each run: 100, 10% or auto',
  '--outgroup': 'root each tree at these taxa',
  '--unrooted': 'count splits, however each tree is written',
  '--taxa': 'keep only these taxa',
  '--map': 'turn the names of genes or individuals into species',
  '--youngest': 'the date of the youngest tip, for a calendar axis',
  '--size': "a figure's width in millimetres, such as 85",
  '--colour-by': 'colour the branches by this annotation',
};

export function shortenHelp(command: Command): void {
  const term = ({ flags }: Option): string => flags.replace(/<(\w+)\|.*>/, '<$1>');
  const lines = Object.entries(COMMON).map(([long, text]) => {
    const option = command.options.find((one) => one.long === long) as Option;
    return `  ${term(option).padEnd(26)}${text}`;
  });
  command.configureHelp({
    formatHelp: () =>
      [
        `Usage: tropical-median [options] [file...]`,
        '',
        command.description(),
        '',
        ...lines,
        `  ${'--help all'.padEnd(26)}every flag and command`,
        '',
      ].join('\n'),
  });
}
