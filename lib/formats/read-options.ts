import type { ResourceOptions } from '../control.js';
import type { Fraction } from '../fraction.js';
import { parseFraction } from '../fraction.js';
import type { FaultKind } from '../trees/raw.js';
import type { NameOptions } from './taxon-names.js';

/** What decides which trees are read, and what is kept of each. */
export interface TextOptions extends NameOptions, ResourceOptions {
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
  /** Accepts trees without lengths or without roots, which only the clade methods can summarise. */
  topologies?: boolean;
  /** For a negative length: refuse it (default), or take it as 0. */
  negative?: 'error' | 'zero';
  /** For several leaves of one taxon: refuse them (default), or keep one if they form a clade, and else none. */
  duplicates?: 'error' | 'prune';
}

export const tolerates = (kind: FaultKind, { topologies, negative, duplicates }: TextOptions): boolean =>
  Boolean(
    { number: false, missing: topologies, negative: negative === 'zero', duplicate: duplicates === 'prune' }[kind],
  );

/** The trees to drop from a file of `count`. */
export function shareOf(burnin: `${number}%`, count: number): number {
  const { num, den } = parseFraction(burnin.slice(0, -1)) as Fraction;
  return Number((num * BigInt(count)) / (den * 100n));
}
