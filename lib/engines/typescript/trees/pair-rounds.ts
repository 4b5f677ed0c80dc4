// Finds a good first shift for ladder-like trees. native/trees/pair_rounds.h gives the reason.
import type { Context } from '../runtime/context.js';
import { floorLog2 } from '../runtime/kernels.js';
import type { Columns } from '../simplex/columns.js';
import { Simplex } from '../simplex/simplex.js';
import type { Hierarchy } from './tree-at.js';
import { Span, type TreeIndex } from './tree-index.js';

const LADDER_DEPTH = 5.5;
const SWEEPS = 8;

export function isLadderLike(index: TreeIndex): boolean {
  let depths = 0;
  const open = [[0, index.taxa - 1]];
  for (const [first, last] of open) {
    if (first === last) continue;
    depths += last - first + 1;
    const gap = index.highestGap(0, first, last);
    open.push([first, gap], [gap + 1, last]);
  }
  return depths > LADDER_DEPTH * index.taxa * (floorLog2(index.taxa) + 1);
}

/** Overwrites `columns`, and gives the next shift. The first round goes the whole way. */
export function pairRound(
  index: TreeIndex,
  hierarchy: Hierarchy,
  supply: Float64Array,
  demand: Float64Array,
  isFirst: boolean,
  columns: Columns,
  shift: Float64Array,
  context: Context,
): Float64Array {
  // A cluster's typical leaf is its larger child's.
  const typical = new Uint16Array(index.taxa - 1);
  const span = new Span(index.trees);
  for (let id = typical.length - 1; id >= 0; id--) {
    context.poll();
    const { begin, middle, end } = hierarchy.clusters[id];
    const pair = Uint16Array.of(
      hierarchy.left(id) < 0 ? hierarchy.order[begin] : typical[hierarchy.left(id)],
      hierarchy.right(id) < 0 ? hierarchy.order[middle] : typical[hierarchy.right(id)],
    );
    typical[id] = pair[Number(middle - begin <= end - middle)];
    index.span(pair, 0, 2, span);
    index.heights(span, columns[id]);
  }
  context.statistics.pairRounds++;
  const simplex = new Simplex(columns, supply, demand, shift, context);
  simplex.solve(SWEEPS);
  return simplex.shift().map((target, i) => (isFirst ? target : Math.floor((shift[i] + target) / 2)));
}
