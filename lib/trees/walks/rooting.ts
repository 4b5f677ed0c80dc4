import type { RawTree } from '../raw.js';
import type { Forks } from './forks.js';

/** The depth at which each leaf's path leaves that of the leaf at `leaf`. */
function partings({ gaps, leaves }: RawTree, leaf: number): Float64Array {
  const depths = new Float64Array(leaves.length);
  depths[leaf] = leaves[leaf];
  for (let p = leaf + 1; p < leaves.length; p++) depths[p] = Math.min(depths[p - 1], gaps[p - 1]);
  for (let p = leaf - 1; p >= 0; p--) depths[p] = Math.min(depths[p + 1], gaps[p]);
  return depths;
}

/** The same move for the levels. The new root is on the branch to the leaves from `start` to `end`. */
function rerootLevels(levels: Uint16Array, start: number, end: number): void {
  const size = levels.length;
  const old = levels.slice();
  old[size - 1] = old.subarray(0, size - 1).reduce((a, b) => Math.min(a, b));
  const root = Math.max(start > 0 ? old[start - 1] : 0, end < size - 1 ? old[end] : 0) + 0.5;
  const parting = new Float64Array(size).fill(root);
  for (let p = end + 1; p < size; p++) parting[p] = Math.min(parting[p - 1], old[p - 1]);
  for (let p = start - 1; p >= 0; p--) parting[p] = Math.min(parting[p + 1], old[p]);
  for (let k = 0, p = start; k < size; k++, p = (p + 1) % size) {
    const [a, b] = [parting[p], parting[(p + 1) % size]];
    levels[k] = Math.ceil(root - Math.max(a, b) + (old[p] - Math.min(a, b)));
  }
}

/**
 * Moves the root, in place, to `depth` on the path down to the leaf at `leaf`. The leaves keep
 * their order round the tree. Each sum is grouped so that depths that were equal stay equal.
 */
function reroot(tree: RawTree, leaf: number, depth: number): void {
  const size = tree.order.length;
  const parting = partings(tree, leaf).map((value) => Math.min(value, depth));
  const [order, gaps, leaves] = [tree.order.slice(), tree.gaps.slice(), tree.leaves.slice()];
  gaps[size - 1] = 0;
  let start = leaf;
  while (start > 0 && gaps[start - 1] > depth) start--;
  let end = leaf;
  while (end < size - 1 && gaps[end] > depth) end++;
  rerootLevels(tree.levels, start, end);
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

/** Roots at the inner end of a leaf's branch. Clades of the result are the splits of the unrooted tree. */
export function rootAtLeaf(tree: RawTree, place: number): void {
  const { gaps, leaves } = tree;
  const stem = Math.max(place > 0 ? gaps[place - 1] : 0, place < leaves.length - 1 ? gaps[place] : 0);
  reroot(tree, place, stem);
  // If the old root was on that branch, the branch goes on beyond it.
  const beyond = gaps.subarray(1, -1).reduce((a, b) => Math.min(a, b), leaves[1]);
  leaves[0] += beyond;
  for (let p = 1; p < leaves.length; p++) {
    gaps[p] -= beyond;
    leaves[p] -= beyond;
  }
}

/** Roots on the branch whose two sides are most like the marked taxa and the rest, by the sum of their Jaccard indices. */
export function rootNear(tree: RawTree, marked: Uint8Array, forks: Forks): void {
  const { order } = tree;
  const size = order.length;
  const [marks, sums] = [new Float64Array(size + 1), new Float64Array(size + 1)];
  for (let p = 0; p < size; p++) {
    marks[p + 1] = marks[p] + marked[order[p]];
    sums[p + 1] = sums[p] + (Math.imul(order[p] + 1, 0x9e3779b1) >>> 0);
  }
  const total = marks[size];
  // Ties go by the taxa, and not by the order in which they were written.
  let best = { score: -1, tie: 0, from: 0, to: 0 };
  const offer = (from: number, to: number): void => {
    const [count, inside, sum] = [to - from, marks[to] - marks[from], sums[to] - sums[from]];
    const likeness = (side: number, shared: number): number =>
      shared / (side + total - shared) + (size - side - total + shared) / (size - shared);
    const score = Math.max(likeness(count, inside), likeness(size - count, total - inside));
    const tie = Math.min(sum, sums[size] - sum);
    if (score > best.score || (score === best.score && tie < best.tie)) best = { score, tie, from, to };
  };
  const { first, last, count } = forks.load(tree.levels, size);
  for (let p = 0; p < size; p++) offer(p, p + 1);
  for (let fork = 0; fork < count - 1; fork++) offer(first[fork], last[fork] + 1);
  const side = new Uint8Array(marked.length);
  for (const taxon of order.subarray(best.from, best.to)) side[taxon] = 1;
  rootAtOutgroup(tree, side);
}
