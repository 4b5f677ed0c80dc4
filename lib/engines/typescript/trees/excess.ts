// How far each tree of one set rises above each of another. native/trees/excess.h explains the pairs.
import type { FlatForest } from '../../engine.js';
import type { Context } from '../runtime/context.js';
import { TreeIndex } from './tree-index.js';

/** Each other tree's nodes from the lowest up, with the numbers of their pairs. */
interface Nodes {
  heights: Float64Array;
  numbers: Int32Array;
  /** Two taxa in each. */
  pairs: number[];
}

function listNodes({ order, heights }: FlatForest, taxa: number, context: Context): Nodes {
  context.reserve(12 * heights.length);
  const nodes: Nodes = {
    heights: new Float64Array(heights.length),
    numbers: new Int32Array(heights.length),
    pairs: [],
  };
  const known = Array.from({ length: taxa }, () => new Map<number, number>());
  for (let tree = 0; tree * taxa < order.length; tree++) {
    context.poll();
    const from = tree * (taxa - 1);
    const open: { height: number; least: number }[] = [];
    const found: { height: number; number: number }[] = [];
    for (let g = 0; g < taxa; g++) {
      let least = order[tree * taxa + g];
      while (open.length > 0 && (g === taxa - 1 || open[open.length - 1].height < heights[from + g])) {
        const left = open.pop() as (typeof open)[number];
        const other = Math.max(least, left.least);
        least = Math.min(least, left.least);
        if (!known[other].has(least)) known[other].set(least, nodes.pairs.push((least << 16) | other) - 1);
        found.push({ height: left.height, number: known[other].get(least) as number });
      }
      if (g < taxa - 1) open.push({ height: heights[from + g], least });
    }
    for (const [k, { height, number }] of found.sort((a, b) => a.height - b.height).entries()) {
      nodes.heights[from + k] = height;
      nodes.numbers[from + k] = number;
    }
  }
  return nodes;
}

/** `known` has the heights of the pairs looked up so far in this tree, and -1 for the others. */
function rise(
  index: TreeIndex,
  tree: number,
  { heights, numbers, pairs }: Nodes,
  from: number,
  known: Float64Array,
): number {
  const root = index.height(tree, 0, index.taxa - 1);
  let most = Number.NEGATIVE_INFINITY;
  for (let at = from, end = from + index.taxa - 1; at < end && root - heights[at] > most; at++) {
    const number = numbers[at];
    if (known[number] < 0) {
      const p = index.position(pairs[number] >>> 16, tree);
      const q = index.position(pairs[number] & 0xffff, tree);
      known[number] = index.height(tree, Math.min(p, q), Math.max(p, q));
    }
    if (known[number] - heights[at] > most) most = known[number] - heights[at];
  }
  return most;
}

export function excesses(forest: FlatForest, others: FlatForest, context: Context): Float64Array {
  const index = new TreeIndex(forest, context);
  const { trees, taxa } = index;
  const count = others.order.length / taxa;
  context.reserve(8 * count * trees);
  const nodes = listNodes(others, taxa, context);
  const out = new Float64Array(count * trees);
  const known = new Float64Array(nodes.pairs.length);
  for (let tree = 0; tree < trees; tree++) {
    context.poll();
    known.fill(-1);
    for (let k = 0; k < count; k++) out[k * trees + tree] = rise(index, tree, nodes, k * (taxa - 1), known);
  }
  return out;
}
