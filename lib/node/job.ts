// One consensus from files to output. The command, the thread pool and the queue all run this.
import { checkCombination, runConsensus } from '../consensus/consensus.js';
import {
  type ConsensusOptions,
  consensusRules,
  readingFor,
  type SummaryOptions,
  summaryRules,
} from '../consensus/options.js';
import { type ConsensusResult, FORMAT_VERSION } from '../consensus/result.js';
import type { Poll } from '../control.js';
import { failure, type Notice } from '../errors.js';
import { checkReadOptions, type ParseOptions } from '../formats/read-options.js';
import { writeJson } from '../formats/tables/json-writer.js';
import { either, flag, flagOf, oneOf, pick, type Rules } from '../options.js';
import { type FigureOptions, figureRules } from '../report/figures/options.js';
import { FILE_FORMATS, type FileFormat, type FormatOptions, formatRules, isText, SHOWN } from '../report/formats.js';
import type { TreeSet } from '../trees/tree-set.js';
import { weightsRule } from '../trees/weights.js';
import { aFile, type InputOptions, inputRules, readGivenTree, readInput } from './input.js';
import type { TreeSource } from './open.js';
import { readTrees } from './read.js';

export interface JobOptions
  extends InputOptions,
    FormatOptions,
    Omit<ConsensusOptions, 'weights' | 'contains' | 'target'> {
  /** Files of trees. */
  contains?: string;
  target?: string;
  symmetric?: boolean;
  format?: FileFormat;
}

export const jobRules: Rules<JobOptions> = {
  ...consensusRules,
  ...inputRules,
  ...formatRules,
  weights: either(aFile, weightsRule),
  contains: aFile,
  target: aFile,
  symmetric: flag,
  format: oneOf(FILE_FORMATS),
};

export function checkJobOptions(options: JobOptions): void {
  checkReadOptions(options as ParseOptions, jobRules);
  const { format = 'newick', vertices, contains, symmetric } = options;
  checkCombination(options, options);
  const given = (name: string): boolean => Boolean(options[name as keyof JobOptions]);
  const refuse = (cause: string): never => {
    throw failure('INVALID_OPTION', cause);
  };
  const replacing = ['vertices', 'contains', 'symmetric'].filter(given).map(flagOf);
  const instead = symmetric ? ' --method symmetric gives the same tree, with every option.' : '';
  if (replacing.length > 0 && format !== 'newick' && format !== 'json')
    refuse(`${replacing[0]} needs --format newick or json.${instead}`);
  const extra = [...Object.keys(consensusRules), 'annotate'].find((name) => !(name in summaryRules) && given(name));
  if (symmetric && extra) refuse(`--symmetric does not go with ${flagOf(extra)}.${instead}`);
  if (vertices && contains && format !== 'json') refuse('--vertices with --contains needs --format json.');
  const listed = ['outliers', 'missingClades', 'comparison', 'sample'].find(
    (name) => given(name) && !(name in SHOWN[format]),
  );
  if (listed && format !== 'json') refuse(`${flagOf(listed)} needs --format json or html.`);
  const drawn = Object.keys(figureRules).find((name) => options[name as keyof FigureOptions] !== undefined);
  if (drawn && !['svg', 'pdf', 'png', 'html'].includes(format))
    refuse(`${drawn === 'bars' ? '--no-bars' : flagOf(drawn)} needs --format svg, pdf, png or html.`);
  if (options.table && format !== 'tsv' && format !== 'csv') refuse('--table needs --format tsv or csv.');
}

export interface JobResult {
  content: string | Uint8Array;
  figures: Pick<ConsensusResult, 'trees' | 'taxa' | 'distanceSum' | 'engine' | 'exact'> & { dimension?: number };
  notices: Notice[];
}

async function symmetricJob(
  trees: TreeSet,
  options: SummaryOptions,
  format: FileFormat,
  poll?: Poll,
): Promise<JobResult> {
  const { runSymmetric } = await import('../analysis/symmetric-set.js');
  const { newick, isTree, distanceSum, engine, exact, notices } = runSymmetric(trees, options, poll);
  const figures = { trees: trees.count, taxa: trees.taxa.length, distanceSum, engine, exact };
  const settings = { ...trees.settings, symmetric: true, height: options.height ?? 'typical' };
  const record = { formatVersion: FORMAT_VERSION, newick, isTree, ...figures, settings, counts: trees.counts, notices };
  if (format === 'json') return { content: [...writeJson(record)].join(''), figures, notices };
  const message = 'the point returned is a tree. The symmetric set may also hold points that are not.';
  return { content: `${newick}\n`, figures, notices: [...notices, { code: 'SYMMETRIC', message }] };
}

async function write(
  result: ConsensusResult,
  format: FileFormat,
  options: JobOptions,
  poll?: Poll,
): Promise<JobResult['content']> {
  if (format === 'newick') return `${(result.contains ?? result.vertices ?? [result.newick]).join('\n')}\n`;
  if (isText(format)) return (await import('../report/format.js')).writeResult(result, format, options, poll);
  return (await import('./render.js')).renderFigure(result, format, pick<FigureOptions>(options, figureRules));
}

/** For checked options. */
export async function runJob(sources: TreeSource[], options: JobOptions, poll?: Poll): Promise<JobResult> {
  const { format = 'newick', threads, maxMemory, colourBy, annotate = colourBy } = options;
  const reading = readingFor(options.target ? 'target' : options.method);
  const { trees, weights } = await readInput(sources, { ...reading, ...options, annotate }, poll);
  const contains = options.contains
    ? await readTrees(options.contains, { threads, maxMemory, rooted: true, onProgress: poll })
    : undefined;
  const target = options.target ? await readGivenTree(options.target, options, true) : undefined;
  const listsClades = (format === 'tsv' || format === 'csv') && (options.table ?? (annotate && 'clades')) === 'clades';
  const settings = {
    ...(listsClades ? { support: true } : SHOWN[format]),
    ...pick<ConsensusOptions>(options, consensusRules),
    weights,
    contains,
    target,
  };
  if (options.symmetric) return symmetricJob(trees, settings, format, poll);

  const result = runConsensus(trees, settings, poll);
  const { taxa, dimension, distanceSum, engine, exact, notices } = result;
  if (annotate && (format === 'newick' || format === 'text'))
    notices.push({
      code: 'FORMAT',
      message: `--format ${format} has no place for annotations. Use nexus, json or tsv.`,
    });
  const content = await write(result, format, options, poll);
  poll?.();
  return { content, figures: { trees: trees.count, taxa, dimension, distanceSum, engine, exact }, notices };
}
