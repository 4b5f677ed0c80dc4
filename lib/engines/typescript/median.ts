// The fast route from trees to their Fermat-Weber set. docs/design.md describes the steps, and
// native/median.cc the constants.
import type { Envelope, OptimalSet, TreeProblem } from '../engine.js';
import { Blocks } from './blocks.js';
import { ColumnCache } from './column-cache.js';
import type { Columns } from './columns.js';
import type { Context, Plan } from './context.js';
import { Descent } from './descent.js';
import { certify } from './max-flow.js';
import { contract, meanShift, optimalSet } from './optimal-set.js';
import { Simplex } from './simplex.js';
import { TightGraph } from './tight-graph.js';
import { envelopeOf, type Hierarchy, treeAt } from './tree-at.js';
import { TreeIndex } from './tree-index.js';

const STAR_ROUNDS = 30;
const STAR_SINKS = 10;
const LEAST_FLOW_SINKS = 2;
const MOST_FLOW_SINKS = 400;
const BLOCKS_PER_NODE = 2;
const PATIENCE = 3;
const SWEEPS_BETWEEN_CUTS = 2;
/** Each sink of the max-flow is an object, and the JavaScript heap is small. */
const MOST_FLOW_OBJECTS = 15e6;

export interface Outcome {
  plan: Plan;
  set: OptimalSet;
  envelope: Envelope;
}

/** The height above which a tree has just enough pairs to take its supply: usually the root's. */
function startingShift(index: TreeIndex, tree: number, pairs: number): number {
  // In order of height.
  const open: { height: number; first: number; last: number }[] = [];
  const add = (first: number, last: number): void => {
    if (first === last) return;
    const height = index.height(tree, first, last);
    open.splice(open.findLastIndex((range) => range.height <= height) + 1, 0, { height, first, last });
  };
  for (add(0, index.taxa - 1); ; ) {
    const [{ height, first, last }] = open.splice(-1);
    const gap = index.highestGap(tree, first, last);
    pairs -= (gap - first + 1) * (last - gap);
    if (pairs <= 0) return height;
    add(first, gap);
    add(gap + 1, last);
    if (open.length === 0) return height;
  }
}

class Route {
  private readonly index: TreeIndex;
  private readonly columns: Columns = [];
  private readonly cache: ColumnCache;
  private readonly totalWeight: number;
  private readonly supply: Float64Array;
  private shift: Float64Array;

  constructor(
    problem: TreeProblem,
    private readonly context: Context,
  ) {
    this.index = new TreeIndex(problem, context);
    this.cache = new ColumnCache(this.index.taxa);
    this.totalWeight = problem.weights.reduce((a, b) => a + b);
    const pairs = (this.index.taxa * (this.index.taxa - 1)) / 2;
    this.supply = problem.weights.map((weight) => pairs * weight);
    this.shift = this.supply.map((supply, tree) => startingShift(this.index, tree, supply / this.totalWeight));
  }

  solve(): Outcome {
    const { index, columns, context } = this;
    let descent = new Descent();
    const mostSinks = Math.min(MOST_FLOW_SINKS * index.trees, MOST_FLOW_OBJECTS / index.taxa);
    let mostBlocks = BLOCKS_PER_NODE * (index.trees + index.taxa);
    // From the last max-flow; they break ties between suppliers.
    let ranks: Int32Array | undefined;
    for (let round = 1, patience = 0; ; round++) {
      const hierarchy = this.treeAt(this.shift, ranks);
      const { clusters } = hierarchy;
      const demand = Float64Array.from(
        clusters,
        ({ begin, middle, end }) => this.totalWeight * (middle - begin) * (end - middle),
      );
      context.statistics.rounds++;
      const simplex = new Simplex(columns, this.supply, demand, this.shift, context);
      simplex.solve();
      const plan = simplex.basis.plan();
      const fell = plan.some((arc) => arc.profit - this.shift[arc.source] !== clusters[arc.sink].height);
      const graph = new TightGraph(hierarchy);
      const sinks = graph.sinks() / index.taxa;
      if (fell) {
        this.shift = descent.next(plan, simplex.shift());
        if (!descent.hasSettled() || round < (sinks > STAR_SINKS ? Math.max(patience, STAR_ROUNDS) : patience))
          continue;
      } else if (sinks >= LEAST_FLOW_SINKS && sinks <= mostSinks) {
        const verdict = context.scoped(() => {
          graph.connect(index, columns, this.shift, context);
          return certify(graph, columns, this.supply, this.totalWeight, context);
        });
        ranks = verdict.ranks;
        if (verdict.plan) return this.certified(hierarchy, verdict.plan, ranks);
        continue;
      }
      const outcome = this.splitBlocks(hierarchy, simplex, mostBlocks);
      if (outcome) return outcome;
      descent = new Descent();
      patience = PATIENCE * round;
      mostBlocks *= 2;
    }
  }

  private treeAt(shift: Float64Array, remainders: Int32Array | undefined): Hierarchy {
    return treeAt(this.index, shift, remainders, this.columns, this.context, this.cache);
  }

  /** Inside the optimal set each cluster is supplied by one class, so the clusters can stand for the sinks. */
  private certified(hierarchy: Hierarchy, plan: Plan, classOf: Int32Array): Outcome {
    const { shift, columns, context } = this;
    if (classOf.every((rank) => rank === 0)) {
      return {
        plan,
        set: { shift, classOf, classes: 1, slack: new Float64Array(1) },
        envelope: envelopeOf(hierarchy, columns),
      };
    }
    const supplier = Int32Array.from(this.treeAt(shift, classOf).clusters, (cluster) => cluster.supplier);
    return this.finish(plan, contract(columns, supplier, classOf, shift, context));
  }

  /** When it gives up, it leaves the shift that it reached. */
  private splitBlocks(hierarchy: Hierarchy, simplex: Simplex, mostBlocks: number): Outcome | undefined {
    const blocks = new Blocks(this.index, hierarchy, this.totalWeight, this.columns, this.context);
    let plan = simplex.basis.plan();
    let shift = simplex.shift();
    for (let penalised = true, allExact = false; ; ) {
      simplex.resume(blocks.count, plan, shift);
      const optimal = allExact ? simplex.solve() : simplex.solve(SWEEPS_BETWEEN_CUTS);
      plan = simplex.basis.plan();
      shift = simplex.shift();
      if (!penalised && allExact && !simplex.moved) break;
      if (blocks.count > mostBlocks) {
        this.shift = penalised ? simplex.basis.wholeShift() : shift;
        this.cache.forget(() => true);
        return undefined;
      }
      const handed = blocks.split(plan);
      plan = handed ?? plan;
      allExact = !handed;
      if (allExact && optimal && penalised) {
        shift = simplex.basis.wholeShift();
        blocks.dropPenalty();
        penalised = false;
      }
    }
    this.cache.forget((id) => blocks.wasCut(id));
    return this.finish(plan, optimalSet(this.columns, blocks.demands(), plan, shift, this.context));
  }

  private finish(plan: Plan, set: OptimalSet): Outcome {
    const { wholes, remainders } = meanShift(set);
    const hierarchy = this.treeAt(wholes, set.classes > 1 ? remainders : undefined);
    return { plan, set, envelope: envelopeOf(hierarchy, this.columns) };
  }
}

export function solveTrees(problem: TreeProblem, context: Context): Outcome {
  return new Route(problem, context).solve();
}
