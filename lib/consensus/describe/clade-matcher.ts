// Finds the nodes of one shape in other trees, one tree at a time.

import { type ReadTree, topologyOf } from '../../trees/as-read.js';
import { Ancestors } from '../../trees/walks/ancestors.js';
import type { Shape } from '../../trees/walks/shape.js';
import { Unresolved } from './unresolved.js';

export interface Matching {
  /** Whether a clade counts where its branch has length 0. */
  asWritten: boolean;
  /** Whether the two clades of a two-way root are one split, as they are without roots or at an outgroup. */
  rootIsSplit?: boolean;
  /** Whether whole unrooted trees are rooted as the shape is, so that their clades are its splits. */
  sameRoot?: boolean;
  /** Whether a tree that only leaves a clade unresolved does not decide it. */
  contracted?: boolean;
}

/** Results are by node, and for the last tree. */
export class CladeMatcher {
  /** Of the clade's common ancestor, or of the leaf. */
  readonly heights: Float64Array;
  /** 1 where the tree has the clade. */
  readonly present: Uint8Array;
  /**
   * 1 where it has the taxa to say so or not: from two of the node's children, from a sister, and if it is unrooted
   * from further out. For a leaf, where it has that leaf.
   */
  readonly decides: Uint8Array;
  /** 1 where it has those taxa, but leaves the clade unresolved. */
  readonly abstains: Uint8Array;
  private readonly unresolved?: Unresolved;
  /** Of the taxa that the tree has: how many, their first and last place, and how many children have some. */
  private readonly held: Int32Array;
  readonly first: Int32Array;
  private readonly last: Int32Array;
  private readonly sides: Int32Array;
  /** 1 where the tree has the rest of its taxa as a clade instead. `first` and `last` are then theirs. */
  private readonly flipped: Uint8Array;
  /** Whether the last tree is read by its splits. */
  private bySplit = false;
  private readonly ancestors: Ancestors;
  private readonly forks: Ancestors;
  private readonly has: Uint8Array;
  private tree!: ReadTree;
  private ranks?: Float64Array;

  constructor(
    private readonly shape: Shape,
    private readonly matching: Matching,
  ) {
    const [nodes, taxa] = [shape.parent.length, shape.nodeOfGap.length + 1];
    this.heights = new Float64Array(nodes);
    [this.flipped, this.abstains] = [new Uint8Array(nodes), new Uint8Array(nodes)];
    if (matching.contracted) this.unresolved = new Unresolved(shape);
    [this.present, this.decides, this.has] = [new Uint8Array(nodes), new Uint8Array(nodes), new Uint8Array(taxa)];
    [this.held, this.first, this.last, this.sides] = [0, 1, 2, 3].map(() => new Int32Array(nodes));
    [this.ancestors, this.forks] = [new Ancestors(taxa), new Ancestors(taxa)];
  }

  /** A root that is absent, or was supplied by the guide, says nothing. */
  match(tree: ReadTree, root: 'own' | 'none' | 'guided' = 'own'): void {
    const { first, last, held, sides, heights, present, ancestors, has } = this;
    const { parent, taxon } = this.shape;
    const { order, tips } = tree;
    const { positions } = ancestors.load(tree);
    const isWhole = order.length === has.length;
    this.tree = tree;
    this.ranks = undefined;
    has.fill(Number(isWhole));
    for (let p = 0; !isWhole && p < order.length; p++) has[order[p]] = 1;
    first.fill(order.length);
    for (const array of [last, held, sides]) array.fill(0);
    for (let id = parent.length - 1; id >= 0; id--) {
      const own = taxon[id];
      if (own >= 0) {
        present[id] = held[id] = has[own];
        if (held[id] === 0) continue;
        first[id] = last[id] = positions[own];
        if (tips) heights[id] = tips[first[id]];
      } else if (held[id] > 1) {
        heights[id] = ancestors.between(first[id], last[id]);
        present[id] = last[id] - first[id] + 1 === held[id] && this.isClade(first[id], last[id], heights[id]) ? 1 : 0;
      } else present[id] = 0;
      if (id === 0 || held[id] === 0) continue;
      const up = parent[id];
      held[up] += held[id];
      sides[up]++;
      first[up] = Math.min(first[up], first[id]);
      last[up] = Math.max(last[up], last[id]);
    }
    this.bySplit = root !== 'own' && !(isWhole && root === 'none' && this.matching.sameRoot);
    this.flipped.fill(0);
    if (isWhole && !this.bySplit) this.decides.fill(1);
    else this.judge(root === 'guided');
    this.unresolved?.load(tree);
    for (let id = 1; this.unresolved && id < parent.length; id++)
      this.abstains[id] = Number(this.decides[id] > 0 && !present[id] && this.unresolved.fits(id, root !== 'own'));
  }

  /** The length of the branch of a clade that the tree has and decides. NaN if the tree merges it with others. */
  length(id: number): number {
    const { heights: gaps } = this.tree;
    const [from, to] = [this.first[id], this.last[id]];
    if (this.sides[this.shape.parent[id]] < 2) return Number.NaN;
    const above = Math.min(
      from > 0 ? gaps[from - 1] : Number.MAX_VALUE,
      to < gaps.length ? gaps[to] : Number.MAX_VALUE,
    );
    if (!this.bySplit) return above - this.heights[id];
    // A root with two children lies within a branch, so the length is that of the path between the two sides.
    if (from === 0 && to === gaps.length) return Number.NaN;
    const [begin, end] = from === 0 ? [to + 1, gaps.length] : [0, from - 1];
    const other = from === 0 || to === gaps.length ? Math.max(0, above - this.heightOf(begin, end)) : 0;
    return above - this.heightOf(from, to) + other;
  }

  private heightOf(from: number, to: number): number {
    return from === to ? (this.tree.tips?.[from] ?? 0) : this.ancestors.between(from, to);
  }

  /** Where a RawTree of the completed tree has the annotations of a clade that the tree has. */
  placeOf(id: number): number {
    const { origins } = this.tree;
    if (this.first[id] === this.last[id]) return 2 * (origins ? origins.leaves[this.first[id]] : this.first[id]);
    return 2 * (origins ? origins.gaps[this.gapOf(id)] : this.gapOf(id)) + 1;
  }

  /** One gap of the tree's node for a clade that it has. */
  private gapOf(id: number): number {
    const ranks = this.loadRanks();
    const top = this.forks.between(this.first[id], this.last[id]);
    for (let from = this.first[id], to = this.last[id] - 1; ; from++, to--) {
      if (ranks[from] === top) return from;
      if (ranks[to] === top) return to;
    }
  }

  private loadRanks(): Float64Array {
    if (this.ranks) return this.ranks;
    const topology = topologyOf(this.tree);
    this.forks.load(topology);
    return (this.ranks = topology.heights);
  }

  private isClade(from: number, to: number, height: number): boolean {
    const gaps = this.tree.heights;
    const before = from > 0 ? gaps[from - 1] : Number.MAX_VALUE;
    const after = to < gaps.length ? gaps[to] : Number.MAX_VALUE;
    if (before > height && after > height) return true;
    if (before < height || after < height || !this.matching.asWritten) return false;
    const ranks = this.loadRanks();
    const top = this.forks.between(from, to);
    return (from === 0 || ranks[from - 1] > top) && (to === gaps.length || ranks[to] > top);
  }

  /** For a tree that lacks taxa, or is read by its splits. */
  private judge(isGuided: boolean): void {
    const { decides, present, sides, held, first, last, flipped, bySplit } = this;
    const { parent, taxon } = this.shape;
    const { rootIsSplit } = this.matching;
    // The first and last place of the taxa outside each node: those outside its parent, and its sisters'.
    const [from, to] = [new Int32Array(parent.length).fill(held[0]), new Int32Array(parent.length)];
    const [secondFirst, secondLast] = [from.slice(), to.slice()];
    const tops: number[] = [];
    for (let id = 1; id < parent.length; id++) {
      if (parent[id] === 0) tops.push(id);
      if (first[id] > first[parent[id]]) secondFirst[parent[id]] = Math.min(secondFirst[parent[id]], first[id]);
      if (last[id] < last[parent[id]]) secondLast[parent[id]] = Math.max(secondLast[parent[id]], last[id]);
    }
    for (let id = 0; id < parent.length; id++) {
      const up = parent[id];
      let isFramed = id === 0 ? !isGuided : sides[up] > 1 && (!bySplit || sides[up] > 2 || held[up] < held[0]);
      if (up === 0 && tops.length === 2 && rootIsSplit) {
        const sister = tops[0] + tops[1] - id;
        isFramed = taxon[sister] >= 0 ? held[sister] > 0 : sides[sister] > 1;
      } else if (up === 0 && isGuided && !rootIsSplit) isFramed = false;
      decides[id] = taxon[id] >= 0 ? held[id] : Number(sides[id] > 1 && isFramed);
      if (bySplit && id > 0) {
        from[id] = Math.min(from[up], first[id] > first[up] ? first[up] : secondFirst[up]);
        to[id] = Math.max(to[up], last[id] < last[up] ? last[up] : secondLast[up]);
        if (decides[id] && !present[id] && to[id] - from[id] + 1 === held[0] - held[id])
          present[id] = flipped[id] = Number(
            from[id] === to[id] || this.isClade(from[id], to[id], this.ancestors.between(from[id], to[id])),
          );
      }
      present[id] &= decides[id];
    }
    for (let id = 1; id < parent.length; id++) if (flipped[id]) [first[id], last[id]] = [from[id], to[id]];
  }
}
