// The flags that the commands on trees share.
import type { Option } from 'commander';
import { jobRules as rules } from '../batch/job.js';
import { splitNames } from '../formats/tables/lists.js';
import { isFile, readNames } from '../node/lists.js';
import { listFiles } from './files.js';
import { toggle, valued } from './flags.js';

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
  isFile(text) && listFiles.push(text) ? readNames(text).names : splitNames(text);

export const readingFlags = (): Option[] => [
  valued('--burnin <count|percent%>', 'drop this many trees from the start of each file', rules.burnin),
  valued('--thin <k>', 'keep one tree in k', rules.thin),
  valued('--column <title|number>', "a log's column of trees, when it has several", rules.column),
  listed(
    valued('--outgroup <a,b>', 'root each tree in the middle of the branch to these taxa', rules.outgroup, String),
  ),
  toggle('--midpoint', 'root each tree in the middle of its longest path'),
  toggle('--rooted', 'take the roots as written, even if the trees look unrooted'),
  listed(valued('--taxa <file|a,b,c>', 'keep only these taxa', rules.taxa, String), namesOrFile),
  valued(
    '--missing <policy>',
    'when taxa differ: error (default), prune (keep the shared taxa) or drop (keep the complete trees)',
    rules.missing,
  ),
  toggle('--rescale', 'bring every tree to height 1'),
  toggle('--strict', 'refuse trees that are not equidistant, instead of stretching them'),
];

export const summaryFlags = (): Option[] => [
  valued('--weights <file>', 'one positive number a tree', rules.weights, String),
  valued(
    '--height <choice>',
    "the root's height: typical (default), tallest or a number; or ancestor, for every node at its mean height in the inputs",
    rules.height,
  ),
  valued('--engine <name>', 'native (default), lemon or typescript; all give the same tree', rules.engine),
];

export const consensusFlags = (): Option[] => [
  ...summaryFlags(),
  valued('--method <name>', 'median (default), max, center or barycenter', rules.method),
  valued('--collapse <length>', 'merge inner branches shorter than this', rules.collapse),
  toggle('--support', "add each clade's share of the input trees, and its ages in them"),
  valued('--bootstrap <count>', "add each clade's share of the medians of this many resamples", rules.bootstrap),
  valued('--seed <number>', 'for --bootstrap (default: 1)', rules.seed),
  toggle('--outliers', "add each input's name, distance and robust score to the JSON"),
  toggle('--missing-clades', 'add to the JSON the majority clades that the median lacks'),
  toggle('--vertices', 'print the tropical vertices of the set of all medians, one tree a line'),
  valued('--contains <file>', 'print whether each tree of this file lies in that set', rules.contains, String),
  toggle('--symmetric', 'use the symmetric tropical distance'),
];
