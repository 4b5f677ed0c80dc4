// Sums over trees, for each pair of taxa. Every term is whole, so the order of the trees cannot change a sum.
import type { Control } from '../control.js';
import { host } from '../host.js';

/** Depths and weights are whole numbers below this. */
export const PATH_RANGE = 2 ** 22;

/** Trees on any of `taxa` taxa, end to end, as in a RawChunk. */
export interface PathProblem {
  taxa: number;
  offsets: Int32Array;
  order: Uint16Array;
  gaps: Float32Array;
  leaves: Float32Array;
  weights: Float32Array;
}

function addTree(
  { taxa, order, gaps, leaves }: PathProblem,
  from: number,
  to: number,
  weight: number,
  sums: Float64Array,
): void {
  for (let p = from + 1; p < to; p++) {
    const row = order[p] * taxa;
    for (let q = p - 1, meeting = gaps[q]; q >= from; q--) {
      if (gaps[q] < meeting) meeting = gaps[q];
      sums[row + order[q]] += weight * (leaves[p] + leaves[q] - 2 * meeting);
    }
  }
}

/** The counterpart of native/trees/path_sums.h. */
export function plainPathSums(problem: PathProblem, { poll }: Control): Float64Array {
  const sums = new Float64Array(problem.taxa ** 2);
  for (const [tree, weight] of problem.weights.entries()) {
    poll();
    addTree(problem, problem.offsets[tree], problem.offsets[tree + 1], weight, sums);
  }
  return sums;
}

/** A symmetric matrix: each pair's weighted path length, over the trees that have both taxa. */
export function pathSums(problem: PathProblem, control: Control): Float64Array {
  const { taxa } = problem;
  const sums = host.pathSums?.(problem, control) ?? plainPathSums(problem, control);
  for (let a = 0; a < taxa; a++)
    for (let b = 0; b < a; b++) sums[a * taxa + b] = sums[b * taxa + a] += sums[a * taxa + b];
  return sums;
}
