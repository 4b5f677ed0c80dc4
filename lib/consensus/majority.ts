// The clades that most inputs have and the consensus lacks.
import { Random } from '../random.js';
import { type FlatTree, flatTree } from '../trees/tree-set.js';
import type { Sample } from './sample.js';

export interface MissingClade {
  taxa: string[];
  /** The weighted share of input trees that have it: above one half. */
  support: number;
}

const BUCKETS = 2 ** 18;

/** Names a clade by two sums of random numbers over its taxa: 64 bits, so that two all but never share a name. */
class CladeWalker {
  private readonly keys: Int32Array;
  private readonly sums: Int32Array;

  constructor(taxa: number) {
    const random = new Random(1);
    this.keys = new Int32Array(2 * taxa).map(() => random.below(2 ** 32));
    this.sums = new Int32Array(2 * taxa + 2);
  }

  /** Visits each clade below the root, with its leaves' positions from `first` up to `end`. */
  walk({ order, heights }: FlatTree, visit: (low: number, high: number, first: number, end: number) => void): void {
    const { keys, sums } = this;
    for (let k = 0; k < keys.length; k++) sums[k + 2] = sums[k] + keys[2 * order[k >> 1] + (k & 1)];
    // Gaps that start a node, by falling height. `starts` has each node's first leaf.
    const open: number[] = [];
    const starts: number[] = [];
    for (let g = 0; g <= heights.length; g++) {
      const height = g < heights.length ? heights[g] : Number.POSITIVE_INFINITY;
      let first = g;
      while (open.length > 0 && heights[open[open.length - 1]] < height) {
        open.pop();
        first = starts.pop() as number;
        if (g - first < heights.length)
          visit((sums[2 * g + 2] - sums[2 * first]) | 0, (sums[2 * g + 3] - sums[2 * first + 1]) | 0, first, g + 1);
      }
      if (open.length > 0 && heights[open[open.length - 1]] === height) continue;
      open.push(g);
      starts.push(first);
    }
  }
}

export function missingClades(
  consensus: FlatTree,
  { forest, weights, taxa }: Sample,
  poll: () => void,
): MissingClade[] {
  const walker = new CladeWalker(taxa.length);
  // A first pass by bucket keeps the many rare clades out of the map.
  const buckets = new Float64Array(BUCKETS);
  for (const [i, weight] of weights.values.entries()) {
    poll();
    walker.walk(flatTree(forest, i), (low) => (buckets[low & (BUCKETS - 1)] += weight));
  }
  const found = new Map<string, { members: Uint16Array; weight: number }>();
  for (const [i, weight] of weights.values.entries()) {
    poll();
    const tree = flatTree(forest, i);
    walker.walk(tree, (low, high, first, end) => {
      if (2 * buckets[low & (BUCKETS - 1)] <= weights.total) return;
      const clade = found.get(`${low} ${high}`);
      if (clade) clade.weight += weight;
      else found.set(`${low} ${high}`, { members: tree.order.subarray(first, end), weight });
    });
  }
  walker.walk(consensus, (low, high) => found.delete(`${low} ${high}`));
  return [...found.values()]
    .filter(({ weight }) => 2 * weight > weights.total)
    .map(({ members, weight }) => ({ members: members.slice().sort(), weight }))
    .sort((a, b) => b.weight - a.weight || a.members.length - b.members.length || a.members[0] - b.members[0])
    .map(({ members, weight }) => ({
      taxa: Array.from(members, (taxon) => taxa[taxon]),
      support: weight / weights.total,
    }));
}
