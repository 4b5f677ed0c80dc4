// The fast route from trees to their Fermat-Weber set. docs/design.md describes the steps, and
// native/trees/median.cc the constants.

import type { Envelope, OptimalSet, Partition, TreeProblem } from '../../engine.js';
import type { Context, Plan } from '../runtime/context.js';
import type { Columns } from '../simplex/columns.js';
import { contract, meanShift, optimalSet } from '../simplex/optimal-set.js';
import { Simplex } from '../simplex/simplex.js';
import { Blocks } from './blocks.js';
import { ColumnCache } from './column-cache.js';
import { Descent, PLAIN_ROUNDS } from './descent.js';
import { isLadderLike, scaleLadders } from './ladders.js';
import { runMaxFlow } from './max-flow.js';
import { TightGraph } from './tight-graph.js';
import { envelopeOf, type Hierarchy, treeAt } from './tree-at.js';
import { TreeIndex } from './tree-index.js';

const STAR_ROUNDS = 30;
const STAR_SINKS = 10;
const LEAST_FLOW_SINKS = 2;
const MOST_FLOW_SINKS = 400;
const BLOCKS_PER_NODE = 2;
const PATIENCE = 3;
const WIDE = 4;
const LADDER_BLOCKS = 4;
/** Each sink of the max-flow is an object, and the JavaScript heap is small. */
const MOST_FLOW_OBJECTS = 8e6;

export interface Outcome {
  plan: Plan;
  set: OptimalSet;
  partition: Partition;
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

class MedianSolver {
  private readonly index: TreeIndex;
  private readonly columns: Columns = [];
  private readonly cache: ColumnCache;
  private readonly totalWeight: number;
  private readonly supply: Float64Array;
  private shift: Float64Array;
  /** From the last max-flow; they lose the ties between suppliers. */
  private scarce?: Int32Array;
  private descent = new Descent();
  /** After scaling. */
  private isNear = false;
  private leastRounds = 0;
  private mostBlocks: number;

  constructor(
    problem: TreeProblem,
    start: Float64Array | undefined,
    private readonly context: Context,
  ) {
    this.index = new TreeIndex(problem, context);
    this.cache = new ColumnCache(this.index.taxa);
    this.totalWeight = problem.weights.reduce((a, b) => a + b);
    this.mostBlocks = BLOCKS_PER_NODE * (this.index.trees + this.index.taxa);
    const pairs = (this.index.taxa * (this.index.taxa - 1)) / 2;
    this.supply = problem.weights.map((weight) => pairs * weight);
    this.shift =
      start?.slice() ?? this.supply.map((supply, tree) => startingShift(this.index, tree, supply / this.totalWeight));
  }

  /** Rounds move the shift towards the optimum, until a max-flow or splitting can finish. The native file says why it ends. */
  solve(): Outcome {
    const { index } = this;
    if (index.trees > 1 && isLadderLike(index)) {
      this.isNear = scaleLadders(index, this.supply, this.columns, this.shift, this.context);
      this.mostBlocks *= LADDER_BLOCKS;
    }
    const mostSinks = Math.min(MOST_FLOW_SINKS * index.trees, MOST_FLOW_OBJECTS / index.taxa);
    for (;;) {
      const hierarchy = this.treeAt(this.shift, this.scarce);
      const graph = new TightGraph(hierarchy);
      const sinks = graph.sinks() / index.taxa;
      const { simplex, gains } = this.solveOnBlocks(hierarchy);
      let outcome: Outcome | undefined;
      if (gains) {
        if (!this.descend(simplex, sinks)) outcome = this.finishBySplitting(hierarchy, simplex);
      } else if (sinks >= LEAST_FLOW_SINKS && sinks <= mostSinks) outcome = this.finishByMaxFlow(hierarchy, graph);
      else outcome = this.finishBySplitting(hierarchy, simplex);
      if (outcome) return outcome;
    }
  }

  private treeAt(shift: Float64Array, tieBreaks: Int32Array | undefined): Hierarchy {
    return treeAt(this.index, shift, tieBreaks, this.columns, this.context, this.cache);
  }

  private demandsOf({ clusters }: Hierarchy): Float64Array {
    return Float64Array.from(
      clusters,
      ({ begin, middle, end }) => this.totalWeight * (middle - begin) * (end - middle),
    );
  }

  /** `gains` tells whether the blocks allow a better shift than the present one. */
  private solveOnBlocks(hierarchy: Hierarchy): { simplex: Simplex; gains: boolean } {
    const { clusters } = hierarchy;
    const demand = this.demandsOf(hierarchy);
    this.context.statistics.rounds++;
    const simplex = new Simplex(this.columns, this.supply, demand, this.shift, this.context);
    simplex.solve();
    const gains = simplex.basis.plan().some((arc) => arc.profit - this.shift[arc.source] !== clusters[arc.sink].height);
    return { simplex, gains };
  }

  /** Moves to the round's shift. Tells whether another round is worth more than splitting. */
  private descend(simplex: Simplex, sinks: number): boolean {
    this.shift = this.descent.next(simplex.basis.plan(), simplex.shift());
    if (this.isNear) return this.index.taxa > WIDE * this.index.trees && this.context.statistics.rounds < PLAIN_ROUNDS;
    const least = Math.max(this.leastRounds, sinks > STAR_SINKS ? STAR_ROUNDS : 0);
    return !this.descent.hasSettled() || this.context.statistics.rounds < least;
  }

  /** When it fails, it leaves the scarce trees. */
  private finishByMaxFlow(hierarchy: Hierarchy, graph: TightGraph): Outcome | undefined {
    const { shift, columns, context } = this;
    const verdict = context.scoped(() => {
      graph.connect(this.index, columns, shift, context);
      return runMaxFlow(graph, hierarchy, this.supply, this.totalWeight, context);
    });
    this.scarce = verdict.scarce;
    if (verdict.scarce) return undefined;
    const { classOf, plan, partition } = verdict;
    if (classOf.every((own) => own === 0)) {
      const set = { shift, classOf, classes: 1, slack: new Float64Array(1) };
      return { plan, set, partition, envelope: envelopeOf(hierarchy, columns) };
    }
    // Inside the optimal set each cluster is supplied by one class, so the clusters can stand for the sinks.
    const supplier = Int32Array.from(this.treeAt(shift, classOf).clusters, (cluster) => cluster.supplier);
    return this.finish(plan, contract(columns, supplier, classOf, shift, context), partition);
  }

  /** Goes back to the rounds, from the shift that splitting has reached. */
  private giveUp(shift: Float64Array): undefined {
    const { statistics } = this.context;
    statistics.giveUps++;
    this.shift = shift;
    this.cache.forget(() => true);
    this.descent = new Descent();
    this.isNear = false;
    this.leastRounds = PATIENCE * statistics.rounds;
    this.mostBlocks *= 2;
  }

  private finishBySplitting(hierarchy: Hierarchy, simplex: Simplex): Outcome | undefined {
    const blocks = new Blocks(this.index, hierarchy, this.totalWeight, this.columns, this.context);
    let plan = simplex.basis.plan();
    let shift = simplex.shift();
    for (let penalised = true, allExact = false; ; ) {
      simplex.resume(blocks.count, plan, shift);
      // Cutting by a flow that is not yet optimal would make several times as many blocks.
      simplex.solve();
      plan = simplex.basis.plan();
      shift = simplex.shift();
      if (!penalised && allExact && !simplex.moved) break;
      if (blocks.count > this.mostBlocks) return this.giveUp(penalised ? simplex.basis.wholeShift() : shift);
      const handed = blocks.split(plan);
      plan = handed ?? plan;
      allExact = !handed;
      if (allExact && penalised) {
        shift = simplex.basis.wholeShift();
        blocks.dropPenalty();
        penalised = false;
      }
    }
    this.cache.forget((id) => blocks.wasCut(id));
    const set = optimalSet(this.columns, blocks.demands(), plan, shift, this.context);
    return this.finish(plan, set, blocks.partition(hierarchy, plan));
  }

  private finish(plan: Plan, set: OptimalSet, partition: Partition): Outcome {
    const { wholes, remainders } = meanShift(set);
    const hierarchy = this.treeAt(wholes, set.classes > 1 ? remainders : undefined);
    return { plan, set, partition, envelope: envelopeOf(hierarchy, this.columns) };
  }
}

export function solveTrees(problem: TreeProblem, context: Context, start?: Float64Array): Outcome {
  return new MedianSolver(problem, start, context).solve();
}
