import { checkHeap, type Poll } from '../control.js';
import type { EngineName } from '../engines/engine.js';
import { solverFor } from '../engines/select.js';
import type { Notice } from '../errors.js';
import { checkOptions } from '../options.js';
import { meanOf, provenTransport } from '../proof/solve.js';
import { checkTreeSet, flatTree, pairCount, rootHeight, type TreeSet } from '../trees/tree-set.js';
import { symmetricBounds } from '../tropical/symmetric.js';
import { excessMatrix } from './distances.js';
import { newickFor, stander } from './height.js';
import { maximumAt } from './methods.js';
import { type SummaryOptions, summaryRules } from './options.js';
import { lengthScale, sampleOf, weightedDistance } from './sample.js';
import { forEachPair } from './ultrametric.js';

export interface SymmetricTreeSet {
  /** One point of the set. */
  newick: string;
  /** The set also has points that are no trees, but the one chosen is a maximum of trees, and so a tree. */
  isTree: true;
  /** The least weighted sum of symmetric tropical distances. */
  distanceSum: number;
  engine: EngineName;
  exact: boolean;
  notices: Notice[];
  /** Entry [k][l] is the largest x_k - x_l on the set, for the pairs of taxa in the order 01, 02, ..., 12, ... */
  bounds(): number[][];
}

/** For checked arguments. */
export function runSymmetric(trees: TreeSet, options: SummaryOptions, poll?: Poll): SymmetricTreeSet {
  const solver = solverFor(options, poll);
  const { sample, notices } = sampleOf(trees, options.weights);
  const { forest, weights } = sample;
  const { count } = trees;
  // Lowering each tree by its root's height leaves the optimum as it is, and no profit negative.
  const roots = weights.values.map((_, i) => rootHeight(forest, i));
  const profits = excessMatrix(forest, solver.control).map(
    (excess, at) => excess - roots[at % count] + roots[Math.floor(at / count)],
  );
  const solution = provenTransport(solver, { profits, supply: weights.values, demand: weights.values });
  const mean = meanOf(solution.set);
  const tree = maximumAt(sample, { ...mean, wholes: mean.wholes.map((shift, i) => shift + roots[i]) }, solver);
  return {
    newick: newickFor(stander(sample, options.height ?? 'typical', solver.control.poll)(tree), sample),
    isTree: true,
    distanceSum: weightedDistance(sample, { num: solution.value, den: 1n }),
    engine: solver.engine.name,
    exact: trees.exact && !weights.notice,
    notices: [...solver.notices, ...notices],
    bounds() {
      const taxa = sample.taxa.length;
      const pairs = pairCount(taxa);
      checkHeap(8 * pairs * (pairs + count));
      const values = new Float64Array(pairs * count);
      for (let i = 0; i < count; i++) {
        forEachPair(flatTree(forest, i), (a, b, height) => {
          values[(pairs - pairCount(taxa - Math.min(a, b)) + Math.abs(a - b) - 1) * count + i] = height - roots[i];
        });
      }
      const toLength = lengthScale(sample);
      return symmetricBounds(values, solution).map((row) => row.map((bound) => 2 * toLength(bound)));
    },
  };
}

/** The Fermat-Weber set of the trees under the symmetric tropical distance. */
export function symmetricConsensus(trees: TreeSet, options: SummaryOptions = {}): SymmetricTreeSet {
  checkTreeSet(trees);
  checkOptions(options, summaryRules);
  return runSymmetric(trees, options);
}
