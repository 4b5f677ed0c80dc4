// An engine's answers, once they are proven. Nothing else may call an engine's solvers.
import type { OptimalSet, Solution, TransportProblem, TreeSolution } from '../engines/engine.js';
import type { Solver } from '../engines/select.js';
import { type ExactShift, envelopeAt, type GridTree } from '../trees/grid-tree.js';
import { proveMedian, type Sources } from './median.js';
import { proveTransport, type TransportProof } from './transport.js';

/** The mean of the set's tropical vertices. No sum leaves the exact range. */
export function meanOf({ shift, classOf, classes, slack }: OptimalSet): ExactShift {
  const sums = Array.from({ length: classes }, (_, a) => {
    let [whole, rest] = [0, 0];
    for (let b = a * classes; b < (a + 1) * classes; b++) {
      whole += Math.floor(slack[b] / classes);
      rest += slack[b] % classes;
    }
    return [whole + Math.floor(rest / classes), rest % classes];
  });
  return {
    wholes: shift.map((value, i) => value + sums[classOf[i]][0]),
    remainders: classOf.map((a) => sums[a][1]),
    denominator: classes,
  };
}

export interface ProvenTrees extends TreeSolution {
  mean: ExactShift;
  tree: GridTree;
  /** The optimum, in weights times grid units. */
  value: bigint;
}

export function provenTrees({ engine, control }: Solver, sources: Sources): ProvenTrees {
  const { forest, weights } = sources;
  const solution = engine.solveTrees({ order: forest.order, heights: forest.heights, weights }, control);
  const mean = meanOf(solution.set);
  const tree = envelopeAt(solution.envelope, mean);
  return { ...solution, mean, tree, value: proveMedian(sources, { ...solution, tree, shift: mean }, control) };
}

export type ProvenTransport = Solution & TransportProof;

export function provenTransport({ engine, control }: Solver, problem: TransportProblem): ProvenTransport {
  const solution = engine.solveTransport(problem, control);
  return { ...solution, ...proveTransport(problem, solution) };
}
