// Many solves on parts of one set of trees, one after another.
import { gatherRows } from '../trees/tree-set.js';
import type { SampleProblem, TreeProblem, TreeSolution } from './engine.js';

export function solveSamples(
  { order, heights, weights, starts }: SampleProblem,
  solve: (problem: TreeProblem, start: Float64Array) => TreeSolution,
): TreeSolution[] {
  const trees = order.length - heights.length;
  return Array.from({ length: weights.length / trees }, (_, sample) => {
    const row = (values: Float64Array): Float64Array => values.subarray(sample * trees, (sample + 1) * trees);
    const own = row(weights);
    const members = Array.from(own.keys()).filter((tree) => own[tree] > 0);
    const gather = <T extends Uint16Array | Float64Array>(values: T): T => gatherRows(values, trees, members);
    return solve({ order: gather(order), heights: gather(heights), weights: gather(own) }, gather(row(starts)));
  });
}
