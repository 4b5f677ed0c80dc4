import { excessMatrix } from '../consensus/methods/symmetric-median.js';
import { lengthScale, requireClock } from '../consensus/sample.js';
import type { Poll, ResourceOptions } from '../control.js';
import type { EngineHost } from '../engines/select.js';
import { solverFor } from '../engines/select.js';
import { PAIR_SUM_BASE } from '../trees/grid/pair-sum.js';
import { pairCount, SUMMARY, sumPairs, type TreeSet } from '../trees/tree-set.js';

export interface DistanceOptions extends ResourceOptions {
  /** The symmetric tropical distance instead of the asymmetric. */
  symmetric?: boolean;
}

function* rowsOf({ count, taxa, data }: TreeSet, excess: Float64Array, options: DistanceOptions): Generator<number[]> {
  const pairs = pairCount(taxa.length);
  const toLength = lengthScale(data);
  const rise = (i: number, k: number, field: number): number =>
    sumPairs(data)[SUMMARY * k + field] - data.summary[SUMMARY * i + field];
  const distance = (i: number, k: number): number => {
    const most = excess[k * count + i];
    if (options.symmetric) return most + excess[i * count + k];
    // High and low halves apart, so that a small distance between tall trees loses nothing.
    const upper = Math.floor(most / PAIR_SUM_BASE);
    return (rise(i, k, 2) + pairs * upper) * PAIR_SUM_BASE + (rise(i, k, 3) + pairs * (most - upper * PAIR_SUM_BASE));
  };
  const rowOf = (i: number): number[] => {
    const row: number[] = [];
    for (let k = 0; k < count; k++) row.push(2 * toLength(distance(i, k)));
    return row;
  };
  for (let i = 0; i < count; i++) yield rowOf(i);
}

/** Does the work at once, and makes each row when it is taken. */
export function distanceRows(
  host: EngineHost,
  trees: TreeSet,
  options: DistanceOptions,
  poll?: Poll,
): Iterable<number[]> {
  requireClock(trees.data);
  return rowsOf(trees, excessMatrix(trees.data, solverFor(host, options, poll)), options);
}
