// The symmetric Fermat-Weber set. A point x has distance a_i + b_i to point i, for the least a and b
// with v_i - a_i <= x <= v_k + b_k. Such an x exists when a_i + b_k >= max_j (v_ij - v_kj) for all i and
// k, so a and b are the potentials of an assignment problem with those profits.

import { checkHeap, checkMemory } from '../control.js';
import type { EngineHost } from '../engines/select.js';
import { checkOptions } from '../options.js';
import { meanOf, type ProvenTransport, provenTransport } from '../proof/solve.js';
import { type PointOptions, PointProblem, type Provenance, pointRules, type Value } from './point-problem.js';
import type { Points } from './points.js';

export interface SymmetricSet<T = number> extends Provenance {
  /** One point of the set, with coordinate sum 0. It lies in the points' max-tropical convex hull. */
  point: T[];
  distanceSum: T;
  /** Entry [k][l] is the largest x[k] - x[l] on the set. */
  bounds(): T[][];
}

/** In grid steps, for `values` by coordinate. A bound is a shortest path through the classes. */
export function symmetricBounds(values: Float64Array, { set, prices, sinkClass }: ProvenTransport): number[][] {
  const { shift, classOf, classes, slack } = set;
  const count = shift.length;
  const floors: Float64Array[] = [];
  const ceilings: Float64Array[] = [];
  for (let from = 0; from < values.length; from += count) {
    const floor = new Float64Array(classes).fill(Number.NEGATIVE_INFINITY);
    const ceiling = new Float64Array(classes).fill(Number.POSITIVE_INFINITY);
    for (let i = 0; i < count; i++) {
      floor[classOf[i]] = Math.max(floor[classOf[i]], values[from + i] - shift[i]);
      ceiling[sinkClass[i]] = Math.min(ceiling[sinkClass[i]], values[from + i] + prices[i]);
    }
    floors.push(floor);
    ceilings.push(ceiling.map((_, a) => leastSum(ceiling, slack.subarray(a * classes, (a + 1) * classes), 1)));
  }
  return ceilings.map((ceiling, k) => floors.map((floor, l) => (k === l ? 0 : leastSum(ceiling, floor, -1))));
}

function leastSum(a: Float64Array, b: Float64Array, sign: number): number {
  let least = Number.POSITIVE_INFINITY;
  for (let k = 0; k < a.length; k++) if (a[k] + sign * b[k] < least) least = a[k] + sign * b[k];
  return least;
}

/** The Fermat-Weber set of the rows of a matrix under the symmetric tropical distance. */
export function symmetricFermatWeber<const Options extends PointOptions = Record<never, never>>(
  host: EngineHost,
  points: Points,
  options: Options = {} as Options,
): SymmetricSet<Value<Options>> {
  checkOptions<PointOptions>(options, pointRules);
  const problem = new PointProblem<Value<Options>>(host, points, options, 1);
  const { count, size, weights, solver } = problem;
  const { values } = problem.grid;
  checkMemory(16 * count * count, solver.control);
  // Every point has a coordinate at 0 and none below, so no profit is negative.
  const profits = new Float64Array(count * count);
  for (let k = 0; k < count; k++) {
    for (let from = 0; from < values.length; from += count) {
      for (let i = 0, at = k * count; i < count; i++, at++)
        profits[at] = Math.max(profits[at], values[from + i] - values[from + k]);
    }
  }
  const solution = provenTransport(solver, { profits, supply: weights.values, demand: weights.values });

  const mean = meanOf(solution.set);
  const wholes = new Float64Array(size).fill(Number.NEGATIVE_INFINITY);
  const remainders = new Int32Array(size);
  for (let j = 0; j < size; j++) {
    for (let i = 0; i < count; i++) {
      const whole = values[j * count + i] - mean.wholes[i];
      if ((whole - wholes[j] || remainders[j] - mean.remainders[i]) > 0)
        [wholes[j], remainders[j]] = [whole, mean.remainders[i]];
    }
  }
  return {
    point: problem.centred({ wholes, remainders, denominator: mean.denominator }),
    distanceSum: problem.weightedLength(solution.value),
    ...problem.provenance,
    bounds() {
      checkHeap((options.exact ? 60 : 16) * size * size, host);
      return symmetricBounds(values, solution).map((row) => row.map((steps) => problem.length(steps)));
    },
  };
}
