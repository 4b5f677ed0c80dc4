// Every engine's answer passes through here: a flow and a point of equal value prove each other optimal.
import { failure } from '../errors.js';
import { dot } from '../fraction.js';
import { type GridTree, sumOverPairs } from '../trees/grid-tree.js';
import type {
  Envelope,
  FlatPlan,
  OptimalSet,
  Shift,
  Solution,
  TransportProblem,
  TreeProblem,
  TreeSolution,
} from './engine.js';
import type { Solver } from './select.js';
import { meanShift } from './typescript/optimal-set.js';

function demand(holds: boolean, cause: string): void {
  if (!holds)
    throw failure(
      'NOT_OPTIMAL',
      `the engine's result is not proven optimal: ${cause}. Please report it, and try another --engine.`,
    );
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

/** The envelope's tree at a shift for which its suppliers hold. */
export function gridTreeOf(
  { order, suppliers, heights }: Envelope,
  { wholes, remainders, denominator }: ExactShift,
): GridTree {
  return {
    order,
    wholes: heights.map((height, g) => height - wholes[suppliers[g]] - Math.sign(remainders[suppliers[g]])),
    parts: heights.map((_, g) => (denominator - remainders[suppliers[g]]) % denominator),
    denominator,
  };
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
  const primal =
    dot(supply, mean.wholes) * classes +
    dot(supply, mean.remainders) +
    totalWeight * sumOverPairs(gridTreeOf(envelope, mean));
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
  demand(
    hasMargins(plan.sources, plan, supply) && hasMargins(plan.sinks, plan, problem.demand),
    'the flow has the wrong margins',
  );
  const { shift } = set;
  const prices = problem.demand.map((_, sink) => {
    let best = Number.NEGATIVE_INFINITY;
    for (let i = 0, at = sink * shift.length; i < shift.length; i++, at++)
      if (profits[at] - shift[i] > best) best = profits[at] - shift[i];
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
