// One pass over the trees as read, for all that they say of a shape's nodes. Heights are in grid units.

import { checkMemory } from '../../control.js';
import type { Solver } from '../../engines/select.js';
import { completedTree, type ReadTree, treeAsRead } from '../../trees/as-read.js';
import type { Ages } from '../../trees/nodes.js';
import type { Shape } from '../../trees/walks/shape.js';
import type { Sample } from '../sample.js';
import { CladeMatcher } from './clade-matcher.js';
import { NONE, Places, type Spreads } from './places.js';
import { ExactSums, HPD_MASS, rankValues, spreadOf } from './statistics.js';

export interface Questions {
  /** Whether a clade counts where its branch has length 0. */
  asWritten: boolean;
  /** Whether to look at the leaves' heights. */
  tips?: boolean;
  /** Whether to keep each height, and not only their sum. */
  spreads?: boolean;
  lengths?: boolean;
  /** Whether heights count from age 0, and not from each tree's youngest leaf. */
  ages?: boolean;
  /** Whether heights come only from the trees that have the clade. Each length is then kept too. */
  own?: boolean;
}

/** The engine's sums for a node: its weight, two parts each of its height and its length, and its weight as an ancestor. */
const SURVEYED = 6;
/** Up to this, each part is exact. */
const MOST_SURVEYED_WEIGHT = 2 ** 28;

export class Evidence {
  // By node: the weight of the trees that have the clade, and the weight and number of those that decide it.
  readonly held: Float64Array;
  readonly deciding: Float64Array;
  readonly deciders: Int32Array;
  /** The weight of the trees that give it a height, even if they leave it unresolved. */
  private readonly dating: Float64Array;
  /** The weight of the trees in which a dated leaf lies on a branch, as a sampled ancestor does. */
  readonly ancestral: Float64Array;
  readonly means: Float64Array;
  /** Each branch's mean length over the trees that have it. */
  readonly lengths: Float64Array;
  /** Of the annotations of each clade, in the trees that have it. */
  readonly places?: Places;
  /** The nodes that are looked at. */
  private readonly nodes: Int32Array;
  private readonly leafOf: Int32Array;
  /** Of each node's height, in the trees that give it one. */
  private readonly ancestors?: Places;
  private spreadOf?: Spreads;
  private rows?: (id: number) => Float64Array;
  /** The number and the weight of the trees that decide every node, which are counted in at the end. */
  private readonly everywhere = { trees: 0, weight: 0 };
  /** [node][tree]; NaN where the tree lacks the branch. */
  private readonly ownLengths: Float64Array;
  private readonly spreads: Omit<Ages, 'mean'>[] = [];
  private readonly matcher: CladeMatcher;
  private readonly trees: number;

  constructor(
    readonly shape: Shape,
    private readonly sample: Sample,
    readonly questions: Questions,
    solver: Solver,
  ) {
    const { control } = solver;
    const { forest, weights } = sample;
    const count = shape.parent.length;
    this.trees = weights.values.length;
    this.nodes = shape.parent.map((_, id) => id).filter((id) => questions.tips || shape.taxon[id] < 0);
    const taxa = sample.taxa.length;
    this.leafOf = new Int32Array(taxa);
    for (const [id, taxon] of shape.taxon.entries()) if (taxon >= 0) this.leafOf[taxon] = id;
    const measures = questions.own && questions.spreads ? count : 0;
    checkMemory(this.trees * (8 * measures + 4 * count), control);
    this.ownLengths = new Float64Array(measures * this.trees).fill(Number.NaN);
    if (questions.spreads) this.ancestors = new Places(count, sample, solver);
    if (forest.annotations.length > 0) this.places = new Places(count, sample, solver);
    [this.held, this.deciding, this.dating, this.ancestral] = [0, 1, 2, 3].map(() => new Float64Array(count));
    this.deciders = new Int32Array(count);
    const { unrooted, hasOutgroup, contracted, guided, lifts } = forest;
    const sameRoot = shape.taxon.some((taxon, id) => taxon === forest.rootLeaf && shape.parent[id] === 0);
    this.matcher = new CladeMatcher(shape, {
      asWritten: questions.asWritten,
      rootIsSplit: Boolean(unrooted ?? hasOutgroup),
      sameRoot,
      contracted,
    });
    const [heights, own, lengths] = [0, 1, 2].map(() => new ExactSums(count));
    const measured = new Float64Array(count);
    const isUsual = !(forest.grafted || guided || contracted || questions.own || (unrooted && !sameRoot));
    const isDone = isUsual && this.askEngine(solver, heights, lengths, measured);
    for (let tree = 0; !isDone && tree < this.trees; tree++) {
      control.poll({ stage: 'support', done: tree, total: this.trees });
      const read = treeAsRead(forest, tree);
      this.matcher.match(read, unrooted ? 'none' : guided?.[tree] ? 'guided' : 'own');
      this.addHeights(tree, questions.ages ? (lifts?.[tree] ?? 0) : 0, heights, own);
      if (questions.lengths || questions.own) this.addLengths(tree, lengths, measured);
      if (questions.tips) this.addAncestors(tree, read);
      if (this.ancestors) this.addAncestorPlaces(this.ancestors.table.subarray(tree * count));
      if (this.places) this.addBranchPlaces(this.places.table.subarray(tree * count));
    }
    for (const id of this.nodes) {
      this.dating[id] += this.everywhere.weight;
      this.deciding[id] += this.everywhere.weight;
      this.deciders[id] += this.everywhere.trees;
    }
    this.means = heights.means(this.dating);
    for (const [id, mean] of questions.own ? own.means(this.held).entries() : [])
      if (this.held[id] > 0) this.means[id] = mean;
    this.lengths = lengths.means(measured);
    if (this.nodes.some((id) => this.dating[id] === 0)) this.guessUndecided();
  }

  /** Whether some tree gives the node a height. */
  isDated(id: number): boolean {
    return (this.questions.own ? this.held[id] : this.dating[id]) > 0;
  }

  /** Undefined unless `own` and `spreads` were asked for, and some tree has the branch. */
  lengthSpread(id: number): Ages | undefined {
    const ranked = rankValues(this.ownLengths.subarray(id * this.trees, (id + 1) * this.trees), this.sample.weights);
    return ranked.total > 0 ? { mean: this.lengths[id], ...spreadOf(ranked) } : undefined;
  }

  /** For a dated node, once `spreads` was asked for. */
  spread(id: number): Omit<Ages, 'mean'> {
    this.spreadOf ??= (this.ancestors as Places).heightSpreads(this.lifts());
    const { median, hpd, range } = (this.spreads[id] ??= this.spreadOf(id) as Ages);
    return { median, hpd, range };
  }

  /** Whether the mean lies outside the 95% interval, by more than the digits that programs print. */
  isSkewed(id: number): boolean {
    if (this.dating[id] === 0) return false;
    const low = this.means[id] * (1 - 1e-6);
    const high = this.means[id] * (1 + 1e-6);
    const { hpd } = this.spread(id);
    if (hpd[1] >= low && hpd[0] <= high) return false;
    this.rows ??= (this.ancestors as Places).heightRows(this.lifts());
    const [row, { values }] = [this.rows(id), this.sample.weights];
    let below = 0;
    let above = 0;
    for (let tree = 0; tree < row.length; tree++) {
      below += values[tree] * Number(row[tree] < low);
      above += values[tree] * Number(row[tree] > high);
    }
    return Math.max(below, above) >= Math.round(HPD_MASS * this.dating[id]);
  }

  private lifts(): Float64Array | undefined {
    return this.questions.ages ? this.sample.forest.lifts : undefined;
  }

  /** For whole trees that decide every node. Tells whether the engine could do it. */
  private askEngine(
    { engine, control }: Solver,
    heights: ExactSums,
    lengths: ExactSums,
    measured: Float64Array,
  ): boolean {
    const [{ forest, weights }, { questions, shape }] = [this.sample, this];
    const [ancestors, branches] = [this.ancestors, this.places].map(
      (own) => own?.table ?? new Uint16Array(0),
    ) as Uint16Array[];
    if (!engine.survey || this.leafOf.length >= 2 ** 15 || weights.total > MOST_SURVEYED_WEIGHT) return false;
    control.poll({ stage: 'support', done: 0, total: this.trees });
    const { order, heights: gaps, levels, tips = NONE } = forest;
    const trees = { order, heights: gaps, levels, tips, lifts: this.lifts() ?? NONE, weights: weights.values };
    const sums = engine.survey(
      { ...trees, parent: shape.parent, taxon: shape.taxon, asWritten: questions.asWritten, ancestors, branches },
      control,
    );
    for (const id of this.nodes) {
      this.held[id] = sums[SURVEYED * id];
      heights.addParts(id, sums[SURVEYED * id + 1], sums[SURVEYED * id + 2]);
      this.ancestral[id] = sums[SURVEYED * id + 5];
    }
    for (let id = 1; questions.lengths && id < measured.length; id++) {
      lengths.addParts(id, sums[SURVEYED * id + 3], sums[SURVEYED * id + 4]);
      measured[id] = sums[SURVEYED * id];
    }
    Object.assign(this.everywhere, { trees: this.trees, weight: weights.total });
    return true;
  }

  private addHeights(tree: number, lift: number, sums: ExactSums, ownSums: ExactSums): void {
    const { own } = this.questions;
    const { nodes, held, deciding, deciders, dating, everywhere } = this;
    const { heights, present, decides, abstains, decidesAll } = this.matcher;
    const weight = this.sample.weights.values[tree];
    for (let row = 0; row < nodes.length; row++) {
      const id = nodes[row];
      if (!decides[id]) continue;
      sums.add(id, heights[id] + lift, weight);
      if (own && present[id]) ownSums.add(id, heights[id] + lift, weight);
      held[id] += present[id] * weight;
      if (decidesAll) continue;
      dating[id] += weight;
      if (abstains[id]) continue;
      deciding[id] += weight;
      deciders[id]++;
    }
    everywhere.trees += Number(decidesAll);
    everywhere.weight += Number(decidesAll) * weight;
  }

  private addLengths(tree: number, sums: ExactSums, measured: Float64Array): void {
    const { matcher } = this;
    const weight = this.sample.weights.values[tree];
    for (let id = 1; id < measured.length; id++) {
      const length = matcher.present[id] ? matcher.length(id) : Number.NaN;
      if (Number.isNaN(length)) continue;
      sums.add(id, Math.max(0, length), weight);
      measured[id] += weight;
      if (this.ownLengths.length > 0) this.ownLengths[id * this.trees + tree] = Math.max(0, length);
    }
  }

  private addAncestors(tree: number, { order, heights: gaps, tips }: ReadTree): void {
    for (let p = 0; tips && p < tips.length; p++)
      if (((p > 0 && gaps[p - 1] === tips[p]) || (p < gaps.length && gaps[p] === tips[p])) && tips[p] > 0)
        this.ancestral[this.leafOf[order[p]]] += this.sample.weights.values[tree];
  }

  private addAncestorPlaces(row: Places['table']): void {
    const { matcher, nodes } = this;
    const counts = this.questions.own ? matcher.present : matcher.decides;
    for (let k = 0; k < nodes.length; k++) if (counts[nodes[k]]) row[nodes[k]] = 1 + matcher.ancestorOf(nodes[k]);
  }

  private addBranchPlaces(row: Places['table']): void {
    const { matcher } = this;
    const { present } = matcher;
    for (let id = 0; id < present.length; id++) if (present[id]) row[id] = 1 + matcher.branchOf(id);
  }

  /** A node that no tree decides stands where the completed trees have it. */
  private guessUndecided(): void {
    const { forest, weights } = this.sample;
    const undecided = this.nodes.filter((id) => this.dating[id] === 0);
    const sums = new ExactSums(this.means.length);
    for (const [tree, weight] of weights.values.entries()) {
      this.matcher.match(completedTree(forest, tree));
      const lift = this.questions.ages ? (forest.lifts?.[tree] ?? 0) : 0;
      for (const id of undecided) sums.add(id, this.matcher.heights[id] + lift, weight);
    }
    const means = sums.means(this.means.map(() => weights.total));
    for (const id of undecided) this.means[id] = means[id];
  }
}
