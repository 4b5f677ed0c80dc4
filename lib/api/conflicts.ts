// Options that do not go together.

import type { ConsensusOptions } from '../consensus/options.js';
import { failure } from '../errors.js';
import { checkOptions, flagOf, pick } from '../options.js';
import type { ParseOptions } from '../prepare/options.js';
import type { FigureOptions } from '../report/figures/options.js';
import { SHOWN } from '../report/formats.js';
import type { InputOptions, JobOptions } from './job-options.js';
import { figureRules, jobRules, namesIn } from './options.js';

function refuse(applies: unknown, cause: string): void {
  if (applies) throw failure('INVALID_OPTION', cause);
}

export function checkPreparing(options: InputOptions | ParseOptions): void {
  const { outgroup, midpoint, rooted, unrooted, badOutgroup, burnin, burninStates } = options;
  refuse(
    [outgroup, midpoint, rooted, unrooted].filter(Boolean).length > 1,
    'choose only one of --outgroup, --midpoint, --rooted and --unrooted.',
  );
  refuse(burnin !== undefined && burninStates !== undefined, 'choose only one of --burnin and --burnin-states.');
  refuse(badOutgroup && !outgroup, '--bad-outgroup needs --outgroup.');
}

export function checkMethod(options: JobOptions | ConsensusOptions): void {
  const { method = 'median', target } = options;
  refuse(target && options.method, '--target gives the tree. Leave out --method.');
  refuse(target && options.bootstrap, '--target gives the tree, which no resample can change. Leave out --bootstrap.');
  refuse(
    (options.vertices || options.contains) && (method !== 'median' || target),
    `--vertices and --contains describe the set of medians. Leave out --${target ? 'target' : 'method'}.`,
  );
  refuse(
    options.threshold !== undefined && method !== 'majority' && !('auto' in options && options.auto && !options.method),
    '--threshold needs --method majority.',
  );
}

export function checkJobOptions(options: JobOptions): void {
  checkOptions(options, jobRules);
  checkPreparing(options);
  checkMethod(options);
  const { format = 'newick', vertices, contains, symmetric } = options;
  const given = (name: string): boolean => Boolean(options[name as keyof JobOptions]);
  const [replacing] = ['vertices', 'contains', 'symmetric'].filter(given).map(flagOf);
  const instead = symmetric ? ' --method symmetric gives the same tree, with every option.' : '';
  refuse(
    replacing && format !== 'newick' && format !== 'json',
    `${replacing} needs --format newick or json.${instead}`,
  );
  const extra = [...namesIn('consensus'), 'annotate', 'auto'].find(given) ?? '';
  refuse(symmetric && extra, `--symmetric does not go with ${flagOf(extra)}.${instead}`);
  refuse(vertices && contains && format !== 'json', '--vertices with --contains needs --format json.');
  const listed = ['outliers', 'missingClades', 'comparison', 'sample'].find(
    (name) => given(name) && !(name in SHOWN[format]),
  );
  refuse(listed && format !== 'json', `${flagOf(listed ?? '')} needs --format json or html.`);
  const drawn = Object.entries(pick<FigureOptions>(options, figureRules))[0];
  refuse(
    drawn && !['svg', 'pdf', 'png', 'html'].includes(format),
    `${drawn && flagOf(drawn[1] === false ? `no-${drawn[0]}` : drawn[0])} needs --format svg, pdf, png or html.`,
  );
  refuse(
    options.dpi && format !== 'png',
    '--dpi needs --format png. The other figures are drawings, and have no resolution.',
  );
  refuse(options.table && format !== 'tsv' && format !== 'csv', '--table needs --format tsv or csv.');
}
