// Sums over trees, for each pair of taxa. Every term is whole, so the order of the trees cannot change a sum.
import type { Control } from '../../control.js';
import { host } from '../../host.js';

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

/** How many bits two rows of `words` words share. */
function sharedBits(bits: Int32Array, a: number, b: number, words: number): number {
  let count = 0;
  for (let k = 0; k < words; k++) {
    let both = bits[a + k] & bits[b + k];
    both -= (both >>> 1) & 0x55555555;
    both = (both & 0x33333333) + ((both >>> 2) & 0x33333333);
    count += Math.imul((both + (both >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}

/** Twice the weight of the trees that have each pair. */
export function pairWeights(problem: PathProblem, control: Control): Float64Array {
  const { taxa, order, offsets, weights } = problem;
  if (weights.some((weight) => weight !== 1)) {
    const gaps = new Float32Array(order.length);
    return pathSums({ ...problem, gaps, leaves: gaps.slice().fill(1) }, control);
  }
  const words = (weights.length + 31) >> 5;
  const bits = new Int32Array(taxa * words);
  for (let tree = 0; tree < weights.length; tree++)
    for (let p = offsets[tree]; p < offsets[tree + 1]; p++) bits[order[p] * words + (tree >> 5)] |= 1 << tree;
  const sums = new Float64Array(taxa * taxa);
  for (let a = 0; a < taxa; a++) {
    control.poll();
    for (let b = 0; b < a; b++)
      sums[a * taxa + b] = sums[b * taxa + a] = 2 * sharedBits(bits, a * words, b * words, words);
  }
  return sums;
}
