import { type EngineOptions, engineRules } from '../engines/select.js';
import type { Numeric } from '../fraction.js';
import { either, flag, nonNegative, oneOf, type Rules, whole } from '../options.js';
import { aTreeSet, type TreeSet } from '../trees/tree-set.js';
import { weightsRule } from '../trees/weights.js';

export const METHODS = ['median', 'max', 'center', 'barycenter'] as const;
export type Method = (typeof METHODS)[number];

export type Height = 'typical' | 'tallest' | 'ancestor' | number;

/** What every summary of a tree set takes. */
export interface SummaryOptions extends EngineOptions {
  /** The root's height. Default: typical. `ancestor` puts every node at its mean height in the inputs. */
  height?: Height;
  /** One positive weight for each tree used, or for each tree read. They replace any in the files. */
  weights?: ArrayLike<Numeric>;
}

export interface ConsensusOptions extends SummaryOptions {
  /** Default: median. The others are pointwise maxima of the trees, shifted in different ways. */
  method?: Method;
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
  /** Adds `vertices`. */
  vertices?: boolean;
  /** Adds `contains`: whether each of these trees lies in the Fermat-Weber set. */
  contains?: TreeSet;
}

export const seedRule = whole(0, 2 ** 32 - 1);

export const summaryRules: Rules<SummaryOptions> = {
  ...engineRules,
  height: either(oneOf(['typical', 'tallest', 'ancestor']), nonNegative),
  weights: weightsRule,
};

export const consensusRules: Rules<ConsensusOptions> = {
  ...summaryRules,
  method: oneOf(METHODS),
  collapse: nonNegative,
  support: flag,
  bootstrap: whole(1, 1e6),
  seed: seedRule,
  outliers: flag,
  missingClades: flag,
  vertices: flag,
  contains: aTreeSet,
};
