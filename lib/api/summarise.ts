import { compareUsual } from '../analysis/compare.js';
import { describe } from '../consensus/describe.js';
import type { ConsensusOptions } from '../consensus/options.js';
import type { ConsensusResult } from '../consensus/result.js';
import { solve } from '../consensus/solve.js';
import type { Poll } from '../control.js';
import type { EngineHost } from '../engines/select.js';
import type { TreeSet } from '../trees/tree-set.js';

/** Solves and describes, for checked arguments. */
export function summarise(host: EngineHost, trees: TreeSet, options: ConsensusOptions, poll?: Poll): ConsensusResult {
  return describe(solve(host, trees, options, poll), compareUsual);
}
