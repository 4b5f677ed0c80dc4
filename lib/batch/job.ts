// One consensus from files to output text. The command, the thread pool and the queue all run this.
import { checkConsensusOptions, runConsensus } from '../consensus/consensus.js';
import { type ConsensusOptions, consensusRules, type SummaryOptions, summaryRules } from '../consensus/options.js';
import { type ConsensusResult, FORMAT_VERSION } from '../consensus/result.js';
import type { Poll } from '../control.js';
import { failure, type Notice } from '../errors.js';
import { readSources } from '../formats/read.js';
import { checkReadOptions, type ParseOptions, parseRules, type ReadOptions } from '../formats/read-options.js';
import { writeJson } from '../formats/tables/json-writer.js';
import { splitNames } from '../formats/tables/lists.js';
import type { Numeric } from '../fraction.js';
import { readNames, readWeights } from '../node/lists.js';
import type { TreeSource } from '../node/open.js';
import { nodeSources, readTrees } from '../node/read.js';
import { either, flag, names, oneOf, pick, type Rules, rule } from '../options.js';
import { FORMATS, type Format, SHOWN } from '../report/formats.js';
import type { TreeSet } from '../trees/tree-set.js';
import { weightsRule } from '../trees/weights.js';

/** The reading options as the command takes them. */
export interface InputOptions extends Omit<ParseOptions, 'taxa' | 'outgroup'> {
  /** A file, or names between commas, or a list. */
  taxa?: string | readonly string[];
  /** Names between commas, or a list. */
  outgroup?: string | readonly string[];
}

export interface JobOptions extends InputOptions, Omit<ConsensusOptions, 'weights' | 'contains'> {
  /** A file, or a list. */
  weights?: string | ArrayLike<Numeric>;
  /** A file of trees. */
  contains?: string;
  symmetric?: boolean;
  format?: Format;
}

const aFile = rule('a file', (value) => typeof value === 'string' && value !== '');
const aNameList = rule('names between commas', (value) => typeof value === 'string' && splitNames(value).length > 0);

export const jobRules: Rules<JobOptions> = {
  ...parseRules,
  ...consensusRules,
  taxa: either(aFile, names),
  outgroup: either(aNameList, names),
  weights: either(aFile, weightsRule),
  contains: aFile,
  symmetric: flag,
  format: oneOf(FORMATS),
};

const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

export function checkJobOptions(options: JobOptions): void {
  checkReadOptions(options as ParseOptions, jobRules);
  const { format = 'newick', method, vertices, contains, symmetric } = options;
  checkConsensusOptions({ method, vertices: vertices || contains !== undefined });
  const given = (name: string): boolean => Boolean(options[name as keyof JobOptions]);
  const refuse = (cause: string): never => {
    throw failure('INVALID_OPTION', cause);
  };
  const replacing = ['vertices', 'contains', 'symmetric'].filter(given).map(flagOf);
  if (replacing.length > 0 && format !== 'newick' && format !== 'json')
    refuse(`${replacing[0]} needs --format newick or json.`);
  const extra = Object.keys(consensusRules).find((name) => !(name in summaryRules) && given(name));
  if (symmetric && extra) refuse(`--symmetric does not go with ${flagOf(extra)}. Leave out one.`);
  if (vertices && contains && format !== 'json') refuse('--vertices with --contains needs --format json.');
  const listed = ['outliers', 'missingClades'].find((name) => given(name) && !(name in SHOWN[format]));
  if (listed && format !== 'json') refuse(`${flagOf(listed)} needs --format json or html.`);
}

export function readOptionsOf(options: InputOptions, poll?: Poll): ReadOptions {
  const { taxa, outgroup } = options;
  return {
    ...pick<ParseOptions>(options, parseRules),
    ...(typeof taxa === 'string' && { taxa: readNames(taxa).names }),
    ...(typeof outgroup === 'string' && { outgroup: splitNames(outgroup) }),
    onProgress: poll,
  };
}

/** Reads the trees, and the files that the options name. */
export async function readInput(
  sources: TreeSource[],
  options: JobOptions,
  poll?: Poll,
): Promise<{ trees: TreeSet; weights: SummaryOptions['weights'] }> {
  const file = typeof options.weights === 'string' ? options.weights : undefined;
  const weights = file ? readWeights(file) : options.weights;
  const trees = await readSources(nodeSources(sources, true), readOptionsOf(options, poll));
  const { read, used } = trees.counts;
  if (file && weights && weights.length !== used && weights.length !== read) {
    const counted = read === used ? `${used} trees` : `${used} trees used of ${read} read`;
    throw failure('BAD_WEIGHTS', `there are ${weights.length} weights for ${counted}. Give one weight a tree.`, {
      file,
    });
  }
  return { trees, weights };
}

export interface JobResult {
  text: string;
  figures: Pick<ConsensusResult, 'trees' | 'taxa' | 'distanceSum' | 'engine' | 'exact'> & { dimension?: number };
  notices: Notice[];
}

async function symmetricJob(trees: TreeSet, options: SummaryOptions, format: Format, poll?: Poll): Promise<JobResult> {
  const { runSymmetric } = await import('../consensus/symmetric.js');
  const { newick, isTree, distanceSum, engine, exact, notices } = runSymmetric(trees, options, poll);
  const figures = { trees: trees.count, taxa: trees.taxa.length, distanceSum, engine, exact };
  const settings = { ...trees.settings, symmetric: true, height: options.height ?? 'typical' };
  const record = { formatVersion: FORMAT_VERSION, newick, isTree, ...figures, settings, counts: trees.counts, notices };
  if (format === 'json') return { text: [...writeJson(record)].join(''), figures, notices };
  const message = 'the point returned is a tree. The symmetric set may also hold points that are not.';
  return { text: `${newick}\n`, figures, notices: [...notices, { code: 'SYMMETRIC', message }] };
}

/** For checked options. */
export async function runJob(sources: TreeSource[], options: JobOptions, poll?: Poll): Promise<JobResult> {
  const { format = 'newick', threads, maxMemory } = options;
  const { trees, weights } = await readInput(sources, options, poll);
  const contains = options.contains
    ? await readTrees(options.contains, { threads, maxMemory, rooted: true, onProgress: poll })
    : undefined;
  const settings = { ...SHOWN[format], ...pick<ConsensusOptions>(options, consensusRules), weights, contains };
  if (options.symmetric) return symmetricJob(trees, settings, format, poll);

  const result = runConsensus(trees, settings, poll);
  const { taxa, dimension, distanceSum, engine, exact, notices } = result;
  const text =
    format === 'newick'
      ? `${(result.contains ?? result.vertices ?? [result.newick]).join('\n')}\n`
      : (await import('../report/format.js')).writeResult(result, format, poll);
  poll?.();
  return { text, figures: { trees: trees.count, taxa, dimension, distanceSum, engine, exact }, notices };
}
