// Every engine's answer passes through here: a flow and a point of equal value prove each other optimal.
import { failure } from '../errors.js';
import { countPairs } from '../trees/pair-sum.js';
import type { Envelope, FlatPlan, OptimalSet, Shift, Solution, TransportProblem, TreeProblem, TreeSolution } from './engine.js';
import type { Solver } from './select.js';
import { meanShift } from './typescript/optimal-set.js';

function demand(holds: boolean, cause: string): void {
  if (!holds) throw failure('NOT_OPTIMAL', `the engine's result is not proven optimal: ${cause}. Please report it, and try another --engine.`);
}

/** The exact sum of a[k] * b[k], for whole numbers. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): bigint {
  let total = 0n;
  let small = 0;
  for (let k = 0; k < a.length; k++) {
    const product = a[k] * b[k];
    if (Math.abs(small) + Math.abs(product) <= Number.MAX_SAFE_INTEGER) small += product;
    else total += BigInt(a[k]) * BigInt(b[k]);
  }
  return total + BigInt(small);
}

function hasMargins(ends: Int32Array, { amounts }: FlatPlan, wanted: Float64Array): boolean {
  const sums = new Float64Array(wanted.length);
  for (let k = 0; k < ends.length; k++) sums[ends[k]] += amounts[k] >= 0 ? amounts[k] : Number.NaN;
  return sums.every((sum, end) => sum === wanted[end]);
}

/** A shift with its denominator. */
export interface ExactShift extends Shift {
  denominator: number;
}

export const meanOf = (set: OptimalSet): ExactShift => ({ ...meanShift(set), denominator: set.classes });

/** The sum of the envelope over all pairs, times the shift's denominator. */
export function envelopeSum({ suppliers, heights }: Envelope, { wholes, remainders, denominator }: ExactShift): bigint {
  const gapWholes = heights.map((height, g) => height - wholes[suppliers[g]]);
  const gapRemainders = Float64Array.from(suppliers, (tree) => remainders[tree]);
  let keys = gapWholes;
  if (denominator > 1) {
    const ranked = Array.from(suppliers.keys()).sort((g, h) => gapWholes[g] - gapWholes[h] || gapRemainders[h] - gapRemainders[g]);
    keys = new Float64Array(ranked.length);
    for (const [rank, g] of ranked.entries()) keys[g] = rank;
  }
  const pairs = new Float64Array(keys.length);
  countPairs(keys, 0, pairs, new Int32Array(keys.length));
  return dot(pairs, gapWholes) * BigInt(denominator) - dot(pairs, gapRemainders);
}

export interface ProvenTrees extends TreeSolution {
  mean: ExactShift;
  /** The optimum, in weights times grid units. */
  value: bigint;
}

export function provenTrees({ engine, control }: Solver, problem: TreeProblem): ProvenTrees {
  const solution = engine.solveTrees(problem, control);
  const { plan, set, envelope } = solution;
  const taxa = envelope.order.length;
  const supply = problem.weights.map((weight) => weight * ((taxa * (taxa - 1)) / 2));
  demand(hasMargins(plan.sources, plan, supply), 'the flow does not use the supply');
  const mean = meanOf(set);
  const classes = BigInt(set.classes);
  const totalWeight = BigInt(problem.weights.reduce((a, b) => a + b));
  const primal = dot(supply, mean.wholes) * classes + dot(supply, mean.remainders) + totalWeight * envelopeSum(envelope, mean);
  const value = dot(plan.amounts, plan.profits);
  demand(primal === value * classes, 'the primal and dual values differ');
  return { ...solution, mean, value };
}

export interface ProvenTransport extends Solution {
  /** Each sink's best profit less the set's shift. */
  prices: Float64Array;
  /** The class of the sources that supply each sink. */
  sinkClass: Int32Array;
  value: bigint;
}

export function provenTransport({ engine, control }: Solver, problem: TransportProblem): ProvenTransport {
  const solution = engine.solveTransport(problem, control);
  const { plan, set } = solution;
  const { profits, supply } = problem;
  demand(hasMargins(plan.sources, plan, supply) && hasMargins(plan.sinks, plan, problem.demand), 'the flow has the wrong margins');
  const { shift } = set;
  const prices = problem.demand.map((_, sink) => {
    let best = Number.NEGATIVE_INFINITY;
    for (let i = 0, at = sink * shift.length; i < shift.length; i++, at++) if (profits[at] - shift[i] > best) best = profits[at] - shift[i];
    return best;
  });
  const sinkClass = new Int32Array(prices.length);
  // With the margins right, the two values are equal exactly when every arc with flow is tight.
  const tight = plan.sinks.every((sink, k) => {
    const source = plan.sources[k];
    sinkClass[sink] = set.classOf[source];
    return profits[sink * shift.length + source] - shift[source] === prices[sink];
  });
  demand(tight, 'the primal and dual values differ');
  return { ...solution, prices, sinkClass, value: dot(supply, shift) + dot(problem.demand, prices) };
}
