import { lengthScale, requireClock } from '../consensus/sample.js';
import { checkHeap, checkMemory, type Poll, type ResourceOptions, resourceRules } from '../control.js';
import { type Solver, solverFor } from '../engines/select.js';
import { checkOptions, flag, type Rules } from '../options.js';
import { PAIR_SUM_BASE } from '../trees/grid/pair-sum.js';
import { checkTreeSet, type Forest, pairCount, SUMMARY, type TreeSet, treeCount } from '../trees/tree-set.js';

export interface DistanceOptions extends ResourceOptions {
  /** The symmetric tropical distance instead of the asymmetric. */
  symmetric?: boolean;
}

const distanceRules: Rules<DistanceOptions> = { symmetric: flag, ...resourceRules };

/** Entry k * trees + i is the most by which tree i stands above tree k at any pair, in grid units. */
export function excessMatrix(forest: Forest, { engine, control }: Solver): Float64Array {
  const total = treeCount(forest);
  checkMemory(8 * total * total, control);
  control.poll({ stage: 'distances', done: 0, total });
  const others = { order: forest.order, heights: forest.heights };
  return engine.excesses({ ...others, others }, control);
}

function* rowsOf({ count, taxa, data }: TreeSet, excess: Float64Array, options: DistanceOptions): Generator<number[]> {
  const pairs = pairCount(taxa.length);
  const toLength = lengthScale(data);
  const rise = (i: number, k: number, field: number): number =>
    data.summary[SUMMARY * k + field] - data.summary[SUMMARY * i + field];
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
export function distanceRows(trees: TreeSet, options: DistanceOptions, poll?: Poll): Iterable<number[]> {
  requireClock(trees.data);
  return rowsOf(trees, excessMatrix(trees.data, solverFor(options, poll)), options);
}

/** Entry [i][k] is the tropical distance from tree i to tree k, over leaf-to-leaf distances. */
export function treeDistances(trees: TreeSet, options: DistanceOptions = {}): number[][] {
  checkTreeSet(trees);
  checkOptions(options, distanceRules);
  checkHeap(8 * trees.count ** 2);
  return [...distanceRows(trees, options)];
}
