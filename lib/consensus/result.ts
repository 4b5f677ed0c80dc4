import type { EngineName } from '../engines/engine.js';
import type { Notice } from '../errors.js';
import type { TreeNode } from '../trees/nodes.js';
import type { Settings, TreeCounts } from '../trees/tree-set.js';
import type { MissingClade } from './majority.js';
import type { InputTree } from './outliers.js';

/** Rises only when a field of the JSON output changes its meaning. New fields do not raise it. */
export const FORMAT_VERSION = 1;

/** Plain data. The command's JSON output is this object. */
export interface ConsensusResult {
  formatVersion: typeof FORMAT_VERSION;
  newick: string;
  /** The number of trees used. */
  trees: number;
  /** The number of taxa. */
  taxa: number;
  /** Of the Fermat-Weber set: 0 when the median is the only optimum, and for the other methods. */
  dimension: number;
  /** The weighted sum of `distances`. */
  distanceSum: number;
  engine: EngineName;
  /** False if lengths or weights had to be rounded. The result is then exact for the rounded input. */
  exact: boolean;
  settings: Settings;
  counts: TreeCounts;
  notices: Notice[];
  nodes: TreeNode[];
  /** The asymmetric tropical distance from each input to the consensus, before `collapse` or ancestor heights. */
  distances: number[];
  inputs?: InputTree[];
  missingClades?: MissingClade[];
  /** The tropical vertices of the Fermat-Weber set, in Newick. */
  vertices?: string[];
  contains?: boolean[];
}
