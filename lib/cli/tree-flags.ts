// The flags that the commands on trees share.
import type { Option } from 'commander';
import { METHODS } from '../consensus/methods/table.js';
import { splitNames } from '../formats/tables/lists.js';
import { jobRules as rules } from '../node/job.js';
import { isFile, readNames } from '../node/lists.js';
import { listFiles } from './files.js';
import { negation, toggle, valued } from './flags.js';

/** A flag that takes names. Given again, it adds to them. */
function listed(option: Option, namesIn: (text: string) => string[] = splitNames): Option {
  const check = option.parseArg as (text: string, earlier: unknown) => string;
  return option.argParser((text, earlier: string | string[] | undefined) => {
    check(text, earlier);
    if (earlier === undefined) return text;
    return [...(typeof earlier === 'string' ? namesIn(earlier) : earlier), ...namesIn(text)];
  });
}

const namesOrFile = (text: string): string[] =>
  isFile(text) && listFiles.push(text) ? readNames(text) : splitNames(text);

export const readingFlags = (): Option[] => [
  valued('--burnin <count|percent%>', 'drop this many trees from the start of each file', rules.burnin),
  valued('--thin <k>', 'keep one tree in k', rules.thin),
  valued('--column <title|number>', "a log's column of trees, when it has several", rules.column),
  listed(
    valued('--outgroup <a,b>', 'root each tree in the middle of the branch to these taxa', rules.outgroup, String),
  ),
  valued(
    '--bad-outgroup <policy>',
    'when it is absent or no clade: error (default), drop, or guide (root like the other trees)',
    rules.badOutgroup,
  ),
  toggle('--midpoint', 'root each tree in the middle of its longest path'),
  toggle('--rooted', 'take the roots as written, even if the trees look unrooted'),
  listed(valued('--taxa <file|a,b,c>', 'keep only these taxa', rules.taxa, String), namesOrFile),
  valued(
    '--missing <policy>',
    'when taxa differ: error (default), graft (complete each tree), prune (keep the shared taxa) or drop (keep the complete trees)',
    rules.missing,
  ),
  valued('--map <file>', 'turn the names of genes or individuals into species', rules.map, String),
  valued('--map-pattern <regex>', "the same, by this expression's first group", rules.mapPattern, String),
  valued('--duplicates <policy>', 'for several leaves of one species: error (default) or prune', rules.duplicates),
  valued('--negative <policy>', 'for negative lengths: error (default) or zero', rules.negative),
  toggle('--spans', 'weight each tree by its span of sequence (ms, tskit)'),
  ...negation('clock-rate', "keep MrBayes's lengths as written, instead of dividing by the clock rate"),
  toggle('--rescale', 'bring every tree to height 1'),
  toggle('--strict', 'refuse trees that are not ultrametric, instead of stretching them'),
];

export const weightsFlag = (): Option =>
  valued('--weights <file>', 'one positive number a tree', rules.weights, String);
export const engineFlag = (): Option =>
  valued('--engine <name>', 'native (default), lemon or typescript; all give the same tree', rules.engine);
export const thresholdFlag = (): Option =>
  valued(
    '--threshold <share>',
    'for majority: the share that a clade must exceed (default: 0.5; 1 is strict)',
    rules.threshold,
  );

export const summaryFlags = (): Option[] => [
  weightsFlag(),
  valued(
    '--height <choice>',
    "ancestor-median or ancestor (each node's median or mean age), branches (mean lengths), or for the root: typical, tallest or a number",
    rules.height,
  ),
  engineFlag(),
];

export const figureFlags = (): Option[] => [
  valued('--layout <name>', 'rectangular (default), cladogram or circular', rules.layout),
  valued('--size <width|widthxheight>', 'in millimetres, such as 85 or 180x240', rules.size),
  valued('--axis-title <text>', "the axis's title", rules.axisTitle, String),
  toggle('--ladderise', 'put smaller clades first'),
  toggle('--italic', 'set the names in italics'),
  valued('--min-support <share>', 'leave out the numbers of clades with less support', rules.minSupport),
  ...negation('bars', 'leave out the bars of the 95% intervals'),
  valued('--colour-by <annotation>', 'colour the branches by this annotation', rules.colourBy, String),
];

export const consensusFlags = (): Option[] => [
  valued('--method <name>', `${METHODS[0]} (default), ${METHODS.slice(1).join(', ')}`, rules.method),
  thresholdFlag(),
  valued('--target <file>', 'annotate this tree, in place of a method', rules.target, String),
  ...summaryFlags(),
  valued('--tips <choice>', 'dated keeps the leaves at their dates, and level stretches them', rules.tips),
  valued('--youngest <year>', 'the date of the youngest leaf, for a calendar axis', rules.youngest),
  listed(valued('--annotate <names|all>', 'summarise these [&name=value] annotations', rules.annotate, String)),
  valued('--table <rows>', 'for tsv and csv: trees (default) or clades (default with --annotate)', rules.table),
  valued('--collapse <length>', 'merge inner branches shorter than this', rules.collapse),
  toggle('--support', "add each clade's share of the input trees, and its ages in them"),
  valued(
    '--bootstrap <count>',
    "add each clade's share of the summaries of this many resamples: stability, not support",
    rules.bootstrap,
  ),
  valued('--seed <number>', 'for --bootstrap (default: 1)', rules.seed),
  toggle('--outliers', "add each input's name, distance and robust score to the JSON"),
  toggle('--missing-clades', 'add to the JSON the majority clades that the tree lacks'),
  toggle('--vertices', 'print the tropical vertices of the set of all medians, one tree a line'),
  valued('--contains <file>', 'print whether each tree of this file lies in that set', rules.contains, String),
  toggle('--symmetric', 'the tree of --method symmetric, with level leaves and no extras'),
];
