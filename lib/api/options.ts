// Every option on trees, once. The library, the command, batches and the page check theirs here, before any work.

import type { ClusterOptions } from '../analysis/cluster.js';
import type { CompareOptions } from '../analysis/compare.js';
import type { DistanceOptions } from '../analysis/distances.js';
import { METHODS } from '../consensus/methods/table.js';
import type { ConsensusOptions, SummaryOptions } from '../consensus/options.js';
import { HEIGHTS } from '../consensus/options.js';
import type { AsyncOptions } from '../control.js';
import { resourceRules } from '../control.js';
import { engineRules } from '../engines/select.js';
import { splitNames } from '../formats/tables/lists.js';
import type { Rule, Rules } from '../options.js';
import { either, flag, names, nonNegative, onByDefault, oneOf, rule, share, text, whole } from '../options.js';
import type { ParseOptions, ReadOptions } from '../prepare/options.js';
import type { FigureOptions } from '../report/figures/options.js';
import { aSize, someFolds } from '../report/figures/options.js';
import type { FormatOptions } from '../report/formats.js';
import { FILE_FORMATS } from '../report/formats.js';
import { aTreeSet } from '../trees/tree-set.js';
import { weightsRule } from '../trees/weights.js';
import type { JobOptions } from './job-options.js';

type Scope = 'resources' | 'async' | 'reading' | 'summary' | 'consensus' | 'figure' | 'table' | 'job';
type AllOptions = ReadOptions & ConsensusOptions & FormatOptions & Pick<JobOptions, 'auto' | 'symmetric' | 'format'>;

/** `job` is the rule where files stand for lists and trees. An option with `help` is also a flag, which takes `value`. */
type Row = [scope: Scope, rule: Rule, flag?: { value?: string; help: string; job?: Rule }];

export const aFile = rule('a file', (value) => typeof value === 'string' && value !== '');
const someNames = either(
  rule('names between commas', (value) => typeof value === 'string' && splitNames(value).length > 0),
  names,
);
const percentage = rule(
  'a percentage up to 100 such as 25%',
  (value) =>
    typeof value === 'string' &&
    /^(\d+\.?\d*|\.\d+)%$/.test(value) &&
    value.length < 40 &&
    Number.parseFloat(value) <= 100,
);
const aBurnin = either(whole(0), percentage);
const burnins = rule(
  'a list with one of these for each run',
  (value) => Array.isArray(value) && value.length > 0 && value.every(aBurnin.accepts),
);

const aFunction = rule('a function', (value) => typeof value === 'function');
const aMap = rule(
  'an object whose values are names',
  (value) =>
    Object.prototype.toString.call(value) === '[object Object]' &&
    Object.values(value as object).every((name) => typeof name === 'string' && name),
);
const aPattern = rule('a regular expression such as ^([^_]+)_', (value) => {
  try {
    return typeof value === 'string' && value !== '' && Boolean(new RegExp(value));
  } catch {
    return false;
  }
});

// biome-ignore format: one row a line
export const OPTIONS: Record<keyof AllOptions, Row> = {
  auto: ['job', flag, { help: 'choose all that you do not give, and say why' }],
  burnin: ['reading', either(aBurnin, burnins, rule('auto', (value) => value === 'auto')), { value: 'count|percent%|auto', help: 'drop this from the start of each run; 10%,25% gives one value a run' }],
  burninStates: ['reading', whole(0), { value: 'states', help: 'the same, in MCMC states' }],
  thin: ['reading', whole(1), { value: 'k', help: 'keep one tree in k' }],
  column: ['reading', either(text, whole(1)), { value: 'title|number', help: "a log's column of trees, when it has several" }],
  outgroup: ['reading', names, { value: 'a,b', job: someNames, help: 'root each tree in the middle of the branch to these taxa' }],
  badOutgroup: ['reading', oneOf(['error', 'drop', 'guide']), { value: 'policy', help: 'when it is absent or no clade: error (default), drop, or guide (root like the other trees)' }],
  midpoint: ['reading', flag, { help: 'root each tree in the middle of its longest path' }],
  rooted: ['reading', flag, { help: 'take the roots as written, even if the trees look unrooted' }],
  unrooted: ['reading', flag, { help: 'count splits, however each tree is written' }],
  taxa: ['reading', names, { value: 'file|a,b,c', job: either(aFile, names), help: 'keep only these taxa' }],
  missing: ['reading', oneOf(['error', 'prune', 'drop', 'graft']), { value: 'policy', help: 'when taxa differ: error (default), graft (complete each tree), prune (keep the shared taxa) or drop (keep the complete trees)' }],
  map: ['reading', aMap, { value: 'file', job: aFile, help: 'turn the names of genes or individuals into species' }],
  mapPattern: ['reading', aPattern, { value: 'regex', help: "the same, by this expression's first group" }],
  duplicates: ['reading', oneOf(['error', 'prune', 'average']), { value: 'policy', help: 'for several leaves of one species: error (default), average or prune' }],
  contractSupport: ['reading', either(rule('a number from 0 to 100', (value) => typeof value === 'number' && value >= 0 && value <= 100), percentage), { value: 'value', help: 'merge input branches with less support, such as 0.1 or 10%' }],
  contractLength: ['reading', nonNegative, { value: 'length', help: 'merge shorter inner branches of the inputs' }],
  clock: ['reading', oneOf(['stretch', 'relative']), { value: 'choice', help: 'make the leaves level by stretch (default), or by relative rates' }],
  branchSupport: ['reading', flag],
  negative: ['reading', oneOf(['error', 'zero']), { value: 'policy', help: 'for negative lengths: error (default) or zero' }],
  spans: ['reading', flag, { help: 'weight each tree by its span of sequence (ms, tskit)' }],
  clockRate: ['reading', onByDefault, { help: "keep MrBayes's lengths as written, instead of dividing by the clock rate" }],
  rescale: ['reading', flag, { help: 'bring every tree to height 1' }],
  strict: ['reading', flag, { help: 'refuse trees that are not ultrametric, instead of stretching them' }],
  topologies: ['reading', flag],

  method: ['consensus', oneOf(METHODS), { value: 'name', help: `${METHODS[0]} (default), ${METHODS.slice(1).join(', ')}` }],
  threshold: ['consensus', share, { value: 'share', help: 'for majority: the share that a clade must exceed, such as 0.75 or 75% (default: 0.5; 1 is strict)' }],
  target: ['consensus', aTreeSet, { value: 'file', job: aFile, help: 'annotate this tree, in place of a method' }],
  weights: ['summary', weightsRule, { value: 'file', job: either(aFile, weightsRule), help: 'one positive number a tree' }],
  height: ['summary', either(oneOf(HEIGHTS), nonNegative), { value: 'choice', help: "ancestor-median or ancestor (each node's median or mean age), median, mean or keep (as in TreeAnnotator), branches (mean lengths), or for the root: typical, tallest or a number" }],
  engine: ['summary', engineRules.engine, { value: 'name', help: 'native (default), lemon or typescript; all give the same tree' }],
  tips: ['consensus', oneOf(['level', 'dated']), { value: 'choice', help: 'dated keeps the leaves at their dates, and level stretches them' }],
  youngest: ['consensus', rule('a number', Number.isFinite), { value: 'year', help: 'the date of the youngest leaf, for a calendar axis' }],
  ageOffset: ['consensus', nonNegative, { value: 'age', help: 'the age of the youngest leaf, if it is extinct' }],
  categories: ['reading', names, { value: 'names', job: someNames, help: 'summarise these numbered annotations as categories' }],
  annotate: ['reading', either(oneOf(['all']), names), { value: 'names|all', job: someNames, help: 'summarise these [&name=value] annotations' }],
  table: ['table', oneOf(['trees', 'clades']), { value: 'rows', help: 'for tsv and csv: trees (default) or clades (default with --annotate)' }],
  collapse: ['consensus', nonNegative, { value: 'length', help: 'merge inner branches shorter than this' }],
  support: ['consensus', flag, { help: "add each clade's share of the input trees, and its ages in them" }],
  bootstrap: ['consensus', whole(1, 1e6), { value: 'count', help: "add each clade's share of the summaries of this many resamples: stability, not support" }],
  seed: ['consensus', whole(0, 2 ** 32 - 1), { value: 'number', help: 'for --bootstrap (default: 1)' }],
  outliers: ['consensus', flag, { help: "add each input's name, distance and robust score to the JSON" }],
  missingClades: ['consensus', flag, { help: 'add to the JSON the majority clades that the tree lacks' }],
  vertices: ['consensus', flag, { help: 'print the tropical vertices of the set of all medians, one tree a line' }],
  contains: ['consensus', aTreeSet, { value: 'file', job: aFile, help: 'print whether each tree of this file lies in that set' }],
  comparison: ['consensus', flag],
  sample: ['consensus', whole(0, 1000)],
  symmetric: ['job', flag, { help: 'the tree of --method symmetric, with level leaves and no extras' }],
  format: ['job', oneOf(FILE_FORMATS)],

  layout: ['figure', oneOf(['rectangular', 'cladogram', 'circular']), { value: 'name', help: 'rectangular (default), cladogram or circular' }],
  size: ['figure', aSize, { value: 'width|widthxheight', help: 'in millimetres, such as 85 or 180x240' }],
  axisTitle: ['figure', text, { value: 'text', help: "the axis's title" }],
  ladderise: ['figure', flag, { help: 'put smaller clades first' }],
  italic: ['figure', flag, { help: 'set the names in italics' }],
  minSupport: ['figure', share, { value: 'share', help: 'leave out the numbers of clades with less support' }],
  bars: ['figure', onByDefault, { help: 'leave out the bars of the 95% intervals' }],
  colourBy: ['figure', text, { value: 'annotation', help: 'colour the branches by this annotation' }],

  fontSize: ['figure', rule('points from 1 to 24', (value) => typeof value === 'number' && value >= 1 && value <= 24), { value: 'points', help: 'the size of the text (default: as fits, and at least 6)' }],
  dpi: ['figure', whole(36, 2400), { value: 'dots', help: 'the resolution of a PNG (default: 300)' }],
  fold: ['figure', someFolds, { value: 'name=a,b', help: 'draw the clade of these taxa as a named triangle; give it once for each clade' }],
  legend: ['figure', onByDefault, { help: 'leave out the legend' }],
  grid: ['figure', onByDefault, { help: 'leave out the rules behind the tree' }],
  onNotice: ['figure', aFunction],

  threads: ['resources', resourceRules.threads],
  maxMemory: ['resources', resourceRules.maxMemory],
  signal: ['async', rule('an AbortSignal', (value) => value instanceof AbortSignal)],
  onProgress: ['async', aFunction],
};

export type OptionName = keyof AllOptions;

export const namesIn = (...scopes: Scope[]): OptionName[] =>
  (Object.keys(OPTIONS) as OptionName[]).filter((name) => scopes.includes(OPTIONS[name][0]));

const rulesOf = <T>(...scopes: Scope[]): Rules<T> =>
  Object.fromEntries(namesIn(...scopes).map((name) => [name, OPTIONS[name][1]])) as Rules<T>;

export const asyncRules = rulesOf<AsyncOptions>('async');
export const parseRules = { ...rulesOf<ParseOptions>('reading', 'resources'), weights: weightsRule };
export const summaryRules = rulesOf<SummaryOptions>('summary', 'resources');
export const consensusRules = rulesOf<ConsensusOptions>('consensus', 'summary', 'resources');
export const figureRules = rulesOf<FigureOptions>('figure');
export const formatRules = rulesOf<FormatOptions>('figure', 'table');
export const jobRules = Object.fromEntries(
  Object.entries(OPTIONS).flatMap(([name, [scope, own, given]]) =>
    scope === 'async' ? [] : [[name, given?.job ?? own]],
  ),
) as Rules<JobOptions>;

export const distanceRules: Rules<DistanceOptions> = { symmetric: flag, ...resourceRules };
export const clusterRules: Rules<ClusterOptions> = {
  ...summaryRules,
  k: whole(1),
  method: oneOf(['median', 'symmetric']),
  seed: consensusRules.seed,
  restarts: whole(1, 1e6),
  describe: flag,
};
export const compareRules: Rules<CompareOptions> = {
  ...engineRules,
  weights: weightsRule,
  threshold: share,
  methods: rule(
    `a list of ${METHODS.join(', ')}`,
    (value) => Array.isArray(value) && value.length > 0 && value.every((name) => METHODS.includes(name)),
  ),
  reference: aTreeSet,
};
