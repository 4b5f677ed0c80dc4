// k-medians under the asymmetric distance from each tree to its centre (Lenzen and Weis, arXiv:2602.24095).
import type { Poll } from '../control.js';
import type { EngineName } from '../engines/engine.js';
import { type Solver, solverFor } from '../engines/select.js';
import { failure, type Notice, plural } from '../errors.js';
import { toNumber } from '../fraction.js';
import { checkArgument, checkOptions, type Rules, whole } from '../options.js';
import { Random } from '../random.js';
import { Ancestors } from '../trees/ancestors.js';
import { approximate, type GridTree, sumOverPairs, wholeTree } from '../trees/grid-tree.js';
import { checkTreeSet, flatTree, pairCount, roughPairSum, type TreeSet } from '../trees/tree-set.js';
import { newickFor, stander } from './height.js';
import { centreOf, distancesTo } from './methods.js';
import { type SummaryOptions, seedRule, summaryRules } from './options.js';
import { type Sample, sampleOf, subSample } from './sample.js';

export interface ClusterOptions extends SummaryOptions {
  /** The number of clusters. */
  k: number;
  /** Default: 1. */
  seed?: number;
  /** Runs from different seedings, of which the best is kept. Default: 10. */
  restarts?: number;
}

export interface Clustering {
  k: number;
  /** The weighted sum of distances from the trees to their clusters' medians. */
  loss: number;
  /** The loss after each step of the best run. */
  history: number[];
  /** Each tree's cluster, from 0. Clusters are numbered in the order of their first trees. */
  assignments: number[];
  clusters: { size: number; newick: string; distanceSum: number }[];
  engine: EngineName;
  notices: Notice[];
}

export const clusterRules: Rules<ClusterOptions> = {
  ...summaryRules,
  k: whole(1),
  seed: seedRule,
  restarts: whole(1, 1e6),
};

interface Group {
  members: number[];
  median: GridTree;
  distanceSum: number;
}

class KMedians {
  private readonly sums: Float64Array;
  private readonly ancestors: Ancestors;

  constructor(
    private readonly sample: Sample,
    private readonly solver: Solver,
  ) {
    this.sums = sample.weights.values.map((_, i) => roughPairSum(sample.forest, i));
    this.ancestors = new Ancestors(sample.taxa.length);
  }

  /** Each tree's nearest centre, and its distance in grid units. */
  private nearest(centres: GridTree[]): { assignments: number[]; distances: Float64Array } {
    const pairs = pairCount(this.sample.taxa.length);
    const flats = centres.map(approximate);
    const sums = centres.map((centre) => toNumber({ num: sumOverPairs(centre), den: BigInt(centre.denominator) }));
    const distances = this.sums.map(() => Number.POSITIVE_INFINITY);
    const assignments = Array.from(this.sums, (sum, i) => {
      this.solver.control.poll();
      this.ancestors.load(flatTree(this.sample.forest, i));
      let best = 0;
      for (const [c, flat] of flats.entries()) {
        const distance = Math.max(0, sums[c] - sum + pairs * this.ancestors.excessOver(flat));
        if (distance < distances[i]) [best, distances[i]] = [c, distance];
      }
      return best;
    });
    return { assignments, distances };
  }

  /** Draws each centre in proportion to its weight times its distance to the nearest one so far. */
  private seed(k: number, random: Random): GridTree[] {
    const { forest, weights } = this.sample;
    const centres: GridTree[] = [];
    let chances = weights.values;
    let least = chances.map(() => Number.POSITIVE_INFINITY);
    while (centres.push(wholeTree(flatTree(forest, random.sampler(chances)()))) < k) {
      const { distances } = this.nearest(centres.slice(-1));
      least = least.map((distance, i) => Math.min(distance, distances[i]));
      chances = least.map((distance, i) => distance * weights.values[i]);
    }
    return centres;
  }

  /** An empty cluster takes the worst-placed tree that is not alone, which cannot raise the loss. */
  private partition(centres: GridTree[]): number[][] {
    const { assignments, distances } = this.nearest(centres);
    const parts = centres.map((): number[] => []);
    for (const [i, c] of assignments.entries()) parts[c].push(i);
    for (const part of parts.filter((members) => members.length === 0)) {
      const worst = parts
        .flatMap((members) => (members.length > 1 ? members : []))
        .reduce((a, b) => (distances[b] > distances[a] ? b : a));
      parts[assignments[worst]].splice(parts[assignments[worst]].indexOf(worst), 1);
      part.push(worst);
    }
    return parts.sort((a, b) => a[0] - b[0]);
  }

  private group(members: number[], known: Group[]): Group {
    const same = known.find(
      (group) => group.members.length === members.length && group.members.every((tree, k) => tree === members[k]),
    );
    if (same) return same;
    const part = subSample(this.sample, members);
    const centre = centreOf(part, 'median', this.solver);
    return { members, median: centre.tree, distanceSum: distancesTo(centre, part, this.solver).distanceSum };
  }

  /** Alternates nearest centres and medians until the loss stops falling. */
  run(k: number, random: Random, known: Group[]): { groups: Group[]; history: number[]; loss: number } {
    const history: number[] = [];
    let groups: Group[] = [];
    let loss = Number.POSITIVE_INFINITY;
    for (let centres = this.seed(k, random); ; centres = groups.map((group) => group.median)) {
      const next = this.partition(centres).map((members) => this.group(members, [...groups, ...known]));
      const nextLoss = next.reduce((sum, group) => sum + group.distanceSum, 0);
      if (nextLoss >= loss) return { groups, history, loss };
      [groups, loss] = [next, nextLoss];
      history.push(loss);
    }
  }
}

export function checkClusterCount({ count }: TreeSet, k: number): void {
  if (k > count) throw failure('NO_TREES', `${plural(count, 'tree')} cannot fill ${k} clusters. Choose a smaller -k.`);
}

/** For checked arguments. */
export function runClustering(trees: TreeSet, options: ClusterOptions, poll?: Poll): Clustering {
  const { k, seed = 1, restarts = 10, height = 'typical' } = options;
  checkClusterCount(trees, k);
  const solver = solverFor(options, poll);
  const { sample, notices } = sampleOf(trees, options.weights);
  const search = new KMedians(sample, solver);
  const random = new Random(seed);
  let best = search.run(k, random, []);
  for (let done = 1; done < restarts && k > 1; done++) {
    solver.control.poll({ stage: 'cluster', done, total: restarts });
    const run = search.run(k, random, best.groups);
    if (run.loss < best.loss) best = run;
  }
  const assignments = new Array<number>(trees.count).fill(0);
  const clusters = best.groups.map(({ members, median, distanceSum }, c) => {
    for (const tree of members) assignments[tree] = c;
    const part = subSample(sample, members);
    return {
      size: members.length,
      newick: newickFor(stander(part, height, solver.control.poll)(median), part),
      distanceSum,
    };
  });
  const { loss, history } = best;
  return {
    k,
    loss,
    history,
    assignments,
    clusters,
    engine: solver.engine.name,
    notices: [...solver.notices, ...notices],
  };
}

/** Splits the trees into k clusters, each with its tropical median. */
export function clusterTrees(trees: TreeSet, options: ClusterOptions): Clustering {
  checkTreeSet(trees);
  checkOptions(options, clusterRules);
  checkArgument('k', options.k, clusterRules.k);
  return runClustering(trees, options);
}
