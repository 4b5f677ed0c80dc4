// How a tree differs from majority rule, found without a table of all clades.
import type { Control } from '../control.js';
import { type FlatTree, type Forest, flatTree, taxonCount } from '../trees/tree-set.js';
import { LANES, taxonKeys } from './keys.js';
import { CladeTable, NodeWalker } from './table.js';

export interface Disagreement {
  /** How many clades of the tree less than half of the weight has. */
  minority: number;
  /** The clades that more than half has, and the tree lacks. The commonest come first. */
  lacking: { members: Uint16Array; support: number }[];
}

/** Adds the tree's weight at the first lane of each of its clades. */
function tally(
  { order, heights }: FlatTree,
  weight: number,
  walker: NodeWalker,
  sums: Int32Array,
  buckets: Float64Array,
): void {
  const keys = taxonKeys(order.length);
  for (let p = 0, sum = 0; p < order.length; p++) sums[p + 1] = sum ^= keys[LANES * order[p]];
  const { begins, ends } = walker;
  for (let k = walker.walk(heights) - 2; k >= 0; k--)
    buckets[(sums[begins[k]] ^ sums[ends[k]]) & (buckets.length - 1)] += weight;
}

export function againstMajority(tree: FlatTree, forest: Forest, weights: Float64Array, control: Control): Disagreement {
  const taxa = taxonCount(forest);
  const total = weights.reduce((a, b) => a + b);
  // A first pass by bucket keeps the many rare clades out of the table.
  const buckets = new Float64Array(2 ** Math.ceil(Math.log2(16 * taxa)));
  const [walker, sums] = [new NodeWalker(taxa), new Int32Array(taxa + 1)];
  for (let i = 0; i < weights.length; i++) {
    control.poll();
    tally(flatTree(forest, i), weights[i], walker, sums, buckets);
  }
  const admits = new Uint8Array(buckets.length);
  for (let at = 0; at < buckets.length; at++) admits[at] = Number(2 * buckets[at] >= total);
  if (!admits.includes(1)) return { minority: walker.walk(tree.heights) - 1, lacking: [] };

  const table = new CladeTable(taxa, weights.length, (i) => flatTree(forest, i), control, admits);
  const held = table.weigh(weights);
  const own = table.cladesOf(tree).subarray(0, -1);
  const minority = own.filter((clade) => clade < 0 || 2 * held[clade] < total).length;
  for (const clade of own) held[clade] = 0;
  const lacking: Disagreement['lacking'] = [];
  for (let clade = taxa; clade < held.length; clade++) {
    if (2 * held[clade] > total && table.sizes[clade] < taxa)
      lacking.push({ members: table.members(clade).toSorted(), support: held[clade] / total });
  }
  lacking.sort((a, b) => b.support - a.support || a.members.length - b.members.length || a.members[0] - b.members[0]);
  return { minority, lacking };
}
