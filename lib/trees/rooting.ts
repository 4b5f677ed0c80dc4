import type { RawTree } from './raw.js';

/** The depth at which each leaf's path leaves that of the leaf at `anchor`. */
function partings({ gaps, leaves }: RawTree, anchor: number): Float64Array {
  const depths = new Float64Array(leaves.length);
  depths[anchor] = leaves[anchor];
  for (let p = anchor + 1; p < leaves.length; p++) depths[p] = Math.min(depths[p - 1], gaps[p - 1]);
  for (let p = anchor - 1; p >= 0; p--) depths[p] = Math.min(depths[p + 1], gaps[p]);
  return depths;
}

/**
 * Moves the root, in place, to `depth` on the path down to the leaf at `anchor`. The leaves keep
 * their order round the tree. Each sum is grouped so that depths that were equal stay equal.
 */
function reroot(tree: RawTree, anchor: number, depth: number): void {
  const size = tree.order.length;
  const parting = partings(tree, anchor).map((value) => Math.min(value, depth));
  const [order, gaps, leaves] = [tree.order.slice(), tree.gaps.slice(), tree.leaves.slice()];
  gaps[size - 1] = 0;
  let start = anchor;
  while (start > 0 && gaps[start - 1] > depth) start--;
  for (let k = 0; k < size; k++) {
    const p = (start + k) % size;
    const [a, b] = [parting[p], parting[(p + 1) % size]];
    tree.order[k] = order[p];
    tree.leaves[k] = depth - a + (leaves[p] - a);
    tree.gaps[k] = depth - Math.max(a, b) + (gaps[p] - Math.min(a, b));
  }
}

export function rootAtMidpoint(tree: RawTree): void {
  const { leaves } = tree;
  const deepest = leaves.reduce((best, depth, p) => (depth > leaves[best] ? p : best), 0);
  // The longest path ends at the deepest leaf.
  const reach = partings(tree, deepest).reduce(
    (most, depth, p) => Math.max(most, leaves[p] - 2 * depth),
    -leaves[deepest],
  );
  reroot(tree, deepest, Math.max(0, (leaves[deepest] - reach) / 2));
}

/** Roots in the middle of the branch between the marked taxa and the rest. False if there is no such branch. */
export function rootAtOutgroup(tree: RawTree, marked: Uint8Array): boolean {
  const sides = Array.from(tree.order, (taxon) => marked[taxon]);
  const [inner, outer] = [0, 1]
    .map((side) => {
      const [first, last] = [sides.indexOf(side), sides.lastIndexOf(side)];
      return { first, depth: tree.gaps.subarray(first, last).reduce((a, b) => Math.min(a, b), tree.leaves[first]) };
    })
    .sort((a, b) => b.depth - a.depth);
  let meeting = 0;
  for (let p = 1; p < sides.length; p++) if (sides[p] !== sides[p - 1]) meeting = Math.max(meeting, tree.gaps[p - 1]);
  if (meeting > inner.depth) return false;
  // Where the branch runs through the old root, the other side's stem is part of it.
  reroot(tree, inner.first, (inner.depth + meeting - outer.depth) / 2);
  return true;
}
