import type { AsyncOptions } from '../control.js';
import type { EngineOptions } from '../engines/select.js';
import type { Numeric } from '../fraction.js';
import type { ParseOptions } from '../prepare/options.js';
import type { TreeSet } from '../trees/tree-set.js';
import { METHOD_TABLE, type Method } from './methods/table.js';

export const HEIGHTS = [
  'typical',
  'tallest',
  'ancestor',
  'ancestor-median',
  'branches',
  'median',
  'mean',
  'keep',
] as const;
export type Height = (typeof HEIGHTS)[number] | number;
export type Tips = 'level' | 'dated';

/** What every summary of a tree set takes. */
export interface SummaryOptions extends EngineOptions {
  /**
   * The root's height, or a rule for every node: `ancestor` and `ancestor-median` for the mean and the median height of
   * its common ancestor in the inputs, and `branches` for each branch's mean length. `median` and `mean` are over the
   * trees that have the clade, and `keep` leaves the target or the MCC tree as it is. Default: `typical` for the
   * tropical methods, and for the others `ancestor` if the trees are clock-like, else `branches`.
   */
  height?: Height;
  /** One positive weight for each tree used, or for each tree read. They replace any in the files. */
  weights?: ArrayLike<Numeric>;
}

export interface ConsensusOptions extends SummaryOptions {
  /** Default: median. */
  method?: Method;
  /** For `majority`: the share of trees that a clade must exceed. Default: 0.5. With 1, every tree must have it. */
  threshold?: number;
  /** One tree to annotate, in place of a method. */
  target?: TreeSet;
  /** `dated` keeps each leaf at its height in the inputs. It is the default of the newer methods when all trees agree on those. */
  tips?: Tips;
  /** The date of the youngest leaf, for the axis of figures. */
  youngest?: number;
  /** The age of the youngest leaf, which is added to every height. */
  ageOffset?: number;
  /** Merges inner branches shorter than this. */
  collapse?: number;
  /** Adds each clade's `support` and `ages`. */
  support?: boolean;
  /** Adds each clade's share among the results for this many resamples of the trees. */
  bootstrap?: number;
  /** For the bootstrap. Default: 1. */
  seed?: number;
  /** Adds `inputs`. */
  outliers?: boolean;
  /** Adds `missingClades`. */
  missingClades?: boolean;
  /** Adds `comparison`. */
  comparison?: boolean;
  /** Adds `sample`: this many of the inputs, evenly spaced, for drawing. */
  sample?: number;
  /** Adds `vertices`. */
  vertices?: boolean;
  /** Adds `contains`: whether each of these trees lies in the Fermat-Weber set. */
  contains?: TreeSet;
}

export interface ConsensusAsyncOptions extends ConsensusOptions, AsyncOptions {}

/** The reading options that go with a method, unless the user gives others. */
export function readingFor(
  method: keyof typeof METHOD_TABLE = 'median',
): Pick<ParseOptions, 'topologies' | 'missing' | 'branchSupport'> {
  return {
    ...(!METHOD_TABLE[method].tropical && { topologies: true }),
    ...((method === 'njst' || method === 'quartet') && { missing: 'graft' as const }),
    ...(method === 'quartet' && { branchSupport: true }),
  };
}
