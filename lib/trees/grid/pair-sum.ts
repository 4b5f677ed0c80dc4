/** Sums over all pairs need 75 bits, so each is kept as high * PAIR_SUM_BASE + low. */
export const PAIR_SUM_BASE = 2 ** 22;

/**
 * Finds for each gap of a tree the number of leaf pairs that meet there, so that every pair is counted
 * once. `stack` is scratch space of the same length as `pairs`.
 */
export function countPairs(heights: ArrayLike<number>, from: number, pairs: Float64Array, stack: Int32Array): void {
  const gaps = pairs.length;
  let top = 0;
  for (let g = 0; g <= gaps; g++) {
    const height = g < gaps ? heights[from + g] : Number.POSITIVE_INFINITY;
    while (top > 0 && heights[from + stack[top - 1]] < height) {
      const gap = stack[--top];
      pairs[gap] = (gap - (top > 0 ? stack[top - 1] : -1)) * (g - gap);
    }
    if (g < gaps) stack[top++] = g;
  }
}

/** Adds up the heights of all pairs' common ancestors, exactly. */
export class PairSummer {
  high = 0;
  low = 0;
  private readonly pairs: Float64Array;
  private readonly stack: Int32Array;

  constructor(gaps: number) {
    this.pairs = new Float64Array(gaps);
    this.stack = new Int32Array(gaps);
  }

  sum(heights: Float64Array, from: number): void {
    const { pairs } = this;
    countPairs(heights, from, pairs, this.stack);
    let high = 0;
    let low = 0;
    for (let g = 0; g < pairs.length; g++) {
      const upper = Math.floor(heights[from + g] / PAIR_SUM_BASE);
      high += pairs[g] * upper;
      low += pairs[g] * (heights[from + g] - upper * PAIR_SUM_BASE);
    }
    this.high = high;
    this.low = low;
  }
}
