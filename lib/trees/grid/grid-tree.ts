import { dot } from '../../fraction.js';
import type { FlatTree } from '../tree-set.js';
import { countPairs } from './pair-sum.js';

/**
 * A computed tree, exact up to a constant added to all its heights. Gap g stands at
 * wholes[g] + parts[g] / denominator grid units, with parts[g] below the denominator.
 */
export interface GridTree {
  order: Uint16Array;
  wholes: Float64Array;
  parts: Float64Array;
  denominator: number;
}

/** Tree i is lowered by wholes[i] + remainders[i] / denominator. */
export interface ExactShift {
  wholes: Float64Array;
  remainders: Int32Array;
  denominator: number;
}

/** The tree whose gap g stands at heights[g], less the shift of tree suppliers[g]. */
export function envelopeAt(
  { order, suppliers, heights }: FlatTree & { suppliers: Int32Array },
  { wholes, remainders, denominator }: ExactShift,
): GridTree {
  return {
    order,
    wholes: heights.map((height, g) => height - wholes[suppliers[g]] - Math.sign(remainders[suppliers[g]])),
    parts: heights.map((_, g) => (denominator - remainders[suppliers[g]]) % denominator),
    denominator,
  };
}

export function wholeTree({ order, heights }: FlatTree): GridTree {
  return { order, wholes: heights, parts: new Float64Array(heights.length), denominator: 1 };
}

/** The heights to the precision of a double. */
export function approximate({ order, wholes, parts, denominator }: GridTree): FlatTree {
  return { order, heights: wholes.map((whole, g) => whole + parts[g] / denominator) };
}

/** The same topology, with numbers that compare exactly as the heights do. With `dense` they are 0, 1, 2, ... */
export function ranked({ order, wholes, parts, denominator }: GridTree, dense = false): FlatTree {
  if (denominator === 1 && !dense) return { order, heights: wholes };
  const compare = (g: number, h: number): number => wholes[g] - wholes[h] || parts[g] - parts[h];
  const gaps = Array.from(wholes.keys()).sort(compare);
  const heights = new Float64Array(gaps.length);
  for (let k = 1; k < gaps.length; k++)
    heights[gaps[k]] = heights[gaps[k - 1]] + Math.sign(compare(gaps[k], gaps[k - 1]));
  return { order, heights };
}

/** The sum of all pairs' heights, times the denominator. */
export function sumOverPairs(tree: GridTree): bigint {
  const pairs = new Float64Array(tree.wholes.length);
  countPairs(ranked(tree).heights, 0, pairs, new Int32Array(pairs.length));
  return dot(pairs, tree.wholes) * BigInt(tree.denominator) + dot(pairs, tree.parts);
}
