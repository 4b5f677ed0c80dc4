// Finds a good first shift for ladder-like trees. native/trees/scaling.h gives the reason.
import type { Context } from '../runtime/context.js';
import { floorLog2 } from '../runtime/kernels.js';
import { type Columns, ensure } from '../simplex/columns.js';
import { Scaler } from './scaler.js';
import type { TreeIndex } from './tree-index.js';

const LADDER_DEPTH = 4.5;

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

function parentHeight({ taxa, gapHeights }: TreeIndex, tree: number, position: number): number {
  const row = tree * (taxa - 1);
  return Math.min(gapHeights[row + Math.max(position - 1, 0)], gapHeights[row + Math.min(position, taxa - 2)]);
}

function deepestLeaf(index: TreeIndex, shift: Float64Array): number {
  const { taxa, order } = index;
  const highest = new Float64Array(taxa).fill(Number.NEGATIVE_INFINITY);
  for (let tree = 0; tree < index.trees; tree++) {
    for (let p = 0; p < taxa; p++) {
      const leaf = order[tree * taxa + p];
      highest[leaf] = Math.max(highest[leaf], parentHeight(index, tree, p) - shift[tree]);
    }
  }
  return highest.indexOf(highest.reduce((a, b) => Math.min(a, b)));
}

/** Moves the shift towards the optimum, and writes over `columns`. Tells whether few leaves share a level. */
export function scaleLadders(
  index: TreeIndex,
  supply: Float64Array,
  columns: Columns,
  shift: Float64Array,
  context: Context,
): boolean {
  const { trees, taxa, order } = index;
  const deepest = deepestLeaf(index, shift);
  ensure(columns, taxa, trees, context);
  for (let tree = 0; tree < trees; tree++) {
    context.poll();
    const own = index.position(deepest, tree);
    for (let p = 0; p < taxa; p++) {
      columns[order[tree * taxa + p]][tree] =
        p === own ? parentHeight(index, tree, p) : index.height(tree, Math.min(p, own), Math.max(p, own));
    }
  }
  return context.scoped(() => new Scaler(columns, taxa, supply, shift, context).run());
}
