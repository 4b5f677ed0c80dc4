// Step 1: the height of any set's common ancestor in every tree, as a range maximum over gaps.
import { type FlatForest, MAX_PROFIT } from '../../engine.js';
import { type Context, insist } from '../runtime/context.js';
import { floorLog2 } from '../runtime/kernels.js';

const UNSEEN = 65535;

/** The first and last position of a set of taxa in each tree. */
export class Span {
  readonly first: Uint16Array;
  readonly last: Uint16Array;

  constructor(trees: number) {
    this.first = new Uint16Array(trees);
    this.last = new Uint16Array(trees);
  }
}

export class TreeIndex {
  readonly trees: number;
  readonly taxa: number;
  readonly order: Uint16Array;
  readonly gapHeights: Float64Array;
  private readonly levels: number;
  /** [taxon][tree] */
  private readonly positions: Uint16Array;
  /** [tree][level][gaps]: the highest of the 2^level gaps from here. */
  private readonly highest: Uint16Array;

  /** Checks that each order is a permutation and each height a whole number in range. */
  constructor({ order, heights }: FlatForest, context: Context) {
    this.trees = order.length - heights.length;
    this.taxa = order.length / this.trees;
    this.order = order;
    this.gapHeights = heights;
    this.levels = floorLog2(this.taxa - 1) + 1;
    context.reserve(2 * order.length * (this.levels + 1) + 400 * (this.trees + this.taxa));
    this.positions = new Uint16Array(order.length).fill(UNSEEN);
    this.highest = new Uint16Array(heights.length * this.levels);
    const scratch = new Float64Array(this.taxa - 1);
    for (let tree = 0; tree < this.trees; tree++) {
      context.poll();
      this.indexTree(tree, scratch);
    }
  }

  private indexTree(tree: number, tops: Float64Array): void {
    const { trees, taxa, order, positions, highest, gapHeights } = this;
    const gaps = taxa - 1;
    let valid = true;
    for (let p = 0; p < taxa; p++) {
      const slot = order[tree * taxa + p] * trees + tree;
      valid &&= positions[slot] === UNSEEN;
      positions[slot] = p;
    }
    insist(valid, 'a leaf order is not a permutation');
    let row = tree * this.levels * gaps;
    for (let g = 0; g < gaps; g++) {
      const height = gapHeights[tree * gaps + g];
      valid &&= height >= 0 && height <= MAX_PROFIT && Math.floor(height) === height;
      tops[g] = height;
      highest[row + g] = g;
    }
    insist(valid, 'a height is not a whole number from 0 to 2^44');
    for (let half = 1; 2 * half <= gaps; half *= 2, row += gaps) {
      for (let g = 0; g + 2 * half <= gaps; g++) {
        const from = g + (half & -Number(tops[g + half] > tops[g]));
        tops[g] = tops[from];
        highest[row + gaps + g] = highest[row + from];
      }
    }
  }

  position(taxon: number, tree: number): number {
    return this.positions[taxon * this.trees + tree];
  }

  /** The height of the common ancestor of the leaves at positions first < last. */
  height(tree: number, first: number, last: number): number {
    const gaps = this.taxa - 1;
    const level = 31 - Math.clz32(last - first);
    const row = (tree * this.levels + level) * gaps;
    const left = this.gapHeights[tree * gaps + this.highest[row + first]];
    const right = this.gapHeights[tree * gaps + this.highest[row + last - (1 << level)]];
    return left > right ? left : right;
  }

  /** The first gap of height `top`, which is the greatest between the two positions. */
  firstGapAt(tree: number, first: number, last: number, top: number): number {
    while (last - first > 1) {
      const half = (first + last) >> 1;
      if (this.height(tree, first, half) === top) last = half;
      else first = half;
    }
    return first;
  }

  /** A highest gap between two positions. Of several it takes one near the middle, so that polytomies are halved. */
  highestGap(tree: number, first: number, last: number): number {
    const top = this.height(tree, first, last);
    const middle = (first + last) >> 1;
    if (this.height(tree, middle, last) === top) return this.firstGapAt(tree, middle, last, top);
    for (last = middle; last - first > 1; ) {
      const half = (first + last) >> 1;
      if (this.height(tree, half, last) === top) first = half;
      else last = half;
    }
    return first;
  }

  span(members: ArrayLike<number>, begin: number, end: number, { first, last }: Span): void {
    const { trees, positions } = this;
    first.fill(UNSEEN);
    last.fill(0);
    for (let k = begin; k < end; k++) {
      const row = members[k] * trees;
      for (let i = 0; i < trees; i++) {
        // Without branches, which would be mispredicted.
        const position = positions[row + i];
        const below = position - first[i];
        const above = position - last[i];
        first[i] += below & (below >> 31);
        last[i] = position - (above & (above >> 31));
      }
    }
  }

  heights({ first, last }: Span, out: Float64Array): void {
    for (let i = 0; i < out.length; i++) out[i] = this.height(i, first[i], last[i]);
  }
}
