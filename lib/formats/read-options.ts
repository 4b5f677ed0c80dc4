import { type AsyncOptions, asyncRules, type ResourceOptions, resourceRules } from '../control.js';
import { failure } from '../errors.js';
import { type Fraction, parseFraction } from '../fraction.js';
import { checkOptions, either, flag, names, oneOf, type Rules, rule, text, whole } from '../options.js';
import type { PrepareOptions } from '../prepare/prepare.js';
import type { NameOptions } from './taxon-names.js';

export interface ParseOptions extends PrepareOptions, NameOptions, ResourceOptions {
  /** The names of the [&name=value] annotations to keep, which `consensus` then summarises. */
  annotate?: 'all' | readonly string[];
  /** False keeps the lengths of MrBayes's dated trees as written, instead of dividing them by the clock rate. */
  clockRate?: boolean;
  /** Weights each tree by the span of sequence that ms or tskit gives it. */
  spans?: boolean;
  /** Trees to drop from the start of each file: a count, or a share such as "10%", rounded down. */
  burnin?: number | `${number}%`;
  /** Keeps one tree in this many, starting with the first after the burn-in. */
  thin?: number;
  /** The title, or number from 1, of a log's column of trees. */
  column?: string | number;
}

export interface ReadOptions extends ParseOptions, AsyncOptions {}

const percentage = rule(
  'a percentage up to 100 such as 25%',
  (value) =>
    typeof value === 'string' &&
    /^(\d+\.?\d*|\.\d+)%$/.test(value) &&
    value.length < 40 &&
    Number.parseFloat(value) <= 100,
);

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

export const parseRules: Rules<ParseOptions> = {
  burnin: either(whole(0), percentage),
  thin: whole(1),
  column: either(text, whole(1)),
  taxa: names,
  missing: oneOf(['error', 'prune', 'drop', 'graft']),
  badOutgroup: oneOf(['error', 'drop', 'guide']),
  map: aMap,
  mapPattern: aPattern,
  duplicates: oneOf(['error', 'prune']),
  negative: oneOf(['error', 'zero']),
  topologies: flag,
  annotate: either(oneOf(['all']), names),
  clockRate: flag,
  spans: flag,
  outgroup: names,
  midpoint: flag,
  rooted: flag,
  rescale: flag,
  strict: flag,
  ...resourceRules,
};

export const readRules: Rules<ReadOptions> = { ...parseRules, ...asyncRules };

export function checkReadOptions<T extends ParseOptions>(options: T, rules: Rules<T>): void {
  checkOptions(options, rules);
  if ([options.outgroup, options.midpoint, options.rooted].filter(Boolean).length > 1) {
    throw failure('INVALID_OPTION', 'choose only one of --outgroup, --midpoint and --rooted.');
  }
  if (options.badOutgroup && !options.outgroup) throw failure('INVALID_OPTION', '--bad-outgroup needs --outgroup.');
}

/** The trees to drop from a file of `count`. */
export function shareOf(burnin: `${number}%`, count: number): number {
  const { num, den } = parseFraction(burnin.slice(0, -1)) as Fraction;
  return Number((num * BigInt(count)) / (den * 100n));
}
