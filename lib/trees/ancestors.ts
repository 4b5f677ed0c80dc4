import type { FlatTree } from './tree-set.js';

/** The heights of common ancestors in one tree at a time, as range maxima over its gaps. */
export class Ancestors {
  /** Each taxon's place in the leaf order. */
  readonly positions: Uint16Array;
  /** [level][gaps]: the highest of the 2^level gaps from here. */
  private readonly highest: Float64Array;
  private readonly gaps: number;

  constructor(taxa: number) {
    this.gaps = taxa - 1;
    this.positions = new Uint16Array(taxa);
    this.highest = new Float64Array((32 - Math.clz32(this.gaps)) * this.gaps);
  }

  load({ order, heights }: FlatTree): this {
    const { gaps, highest, positions } = this;
    for (let p = 0; p <= gaps; p++) positions[order[p]] = p;
    highest.set(heights);
    for (let half = 1, row = gaps; 2 * half <= gaps; half *= 2, row += gaps) {
      for (let at = row, end = row + gaps - 2 * half; at <= end; at++) {
        highest[at] = Math.max(highest[at - gaps], highest[at - gaps + half]);
      }
    }
    return this;
  }

  /** For the leaves at positions first < last. */
  between(first: number, last: number): number {
    const level = 31 - Math.clz32(last - first);
    const row = level * this.gaps;
    return Math.max(this.highest[row + first], this.highest[row + last - (1 << level)]);
  }

  /** For two different taxa. */
  of(a: number, b: number): number {
    const p = this.positions[a];
    const q = this.positions[b];
    return this.between(Math.min(p, q), Math.max(p, q));
  }

  /**
   * The most by which any pair stands higher here than in `other`. A pair is joined by a chain of
   * neighbours in `other`, none higher there and one at least as high here, so neighbours suffice.
   */
  excessOver({ order, heights }: FlatTree): number {
    let excess = Number.NEGATIVE_INFINITY;
    for (let g = 0; g < this.gaps; g++) excess = Math.max(excess, this.of(order[g], order[g + 1]) - heights[g]);
    return excess;
  }
}
