// Weighted quartets of gene trees, as in weighted ASTRAL (Zhang and Mirarab, 2022). A quartet ab|cd weighs the chance that
// some branch between its two pairs is right, times exp(-length) of the paths from a to b and from c to d.

import type { ReadTree } from '../trees/as-read.js';
import type { Forks } from '../trees/walks/forks.js';

/** A gene tree made binary, children first. A node below `leaves.length` is a leaf. */
export interface Gene {
  leaves: Uint16Array;
  /** By inner node, its two children. */
  children: Int32Array;
  /** By node, for the branch above: exp(-length), and 1 less its support. */
  decay: Float64Array;
  doubt: Float64Array;
  /** By node: the sum of exp(-length) over the paths from its leaves up to its parent. */
  reach: Float64Array;
}

/** `supportAt` is by gap. `rate` turns heights into substitutions. With `above`, a leaf of that taxon stands over the root. */
export function geneOf(
  tree: ReadTree,
  supportAt: (gap: number) => number,
  rate: number,
  above: number | undefined,
  forks: Forks,
): Gene {
  const size = tree.order.length;
  const leaves = above === undefined ? tree.order : Uint16Array.of(...tree.order, above);
  const { count, parent, gap, ofLeaf } = forks.load(tree.levels, size);
  const children = new Int32Array(2 * (leaves.length - 1));
  const [decay, doubt, reach] = [0, 1, 2].map(() => new Float64Array(2 * leaves.length - 1).fill(1));
  const open = new Int32Array(count).fill(-1);
  let next = leaves.length;
  const join = (a: number, b: number): number => {
    children.set([a, b], 2 * (next - leaves.length));
    reach[next] = reach[a] + reach[b];
    return next++;
  };
  // The branches that resolve a polytomy have neither length nor support.
  const hang = (node: number, height: number, fork: number): void => {
    reach[node] *= decay[node] = Math.exp(rate * (height - tree.heights[gap[fork]]));
    open[fork] = open[fork] < 0 ? node : join(open[fork], node);
  };
  for (let p = 0; p < size; p++) hang(p, tree.tips?.[p] ?? 0, ofLeaf[p]);
  const isTwoWay = tree.levels.filter((level) => level === tree.levels[gap[count - 1]]).length === 1;
  for (let fork = 0; fork < count - 1; fork++) {
    // Without a root, the two branches below it are one, and count once.
    const isSecond = above === undefined && isTwoWay && parent[fork] === count - 1 && open[count - 1] >= leaves.length;
    doubt[open[fork]] = isSecond ? 1 : 1 - supportAt(gap[fork]);
    hang(open[fork], tree.heights[gap[fork]], parent[fork]);
  }
  if (above !== undefined) join(open[count - 1], size);
  return { leaves, children, decay, doubt, reach };
}

// A node's sums, over the leaves below it. For each colour, its leaves. For each pairing and each of its two pairs of
// colours: their pairs; those times the chance that no branch since is right; and those joined, across a right branch,
// to a leaf of one colour of the other pair, and to one of the other.
const STRIDE = 4 + 3 * 2 * 4;
/** The colours a, b, c and d of each half ab|cd of the pairings 01|23, 02|13 and 12|03. */
const HALVES = Int32Array.of(0, 1, 2, 3, 2, 3, 0, 1, 0, 2, 1, 3, 1, 3, 0, 2, 1, 2, 0, 3, 0, 3, 1, 2);

export class QuartetCounter {
  private readonly sums: Float64Array;
  private readonly masks: Uint8Array;

  constructor(taxa: number) {
    this.sums = new Float64Array(STRIDE * 2 * taxa);
    this.masks = new Uint8Array(2 * taxa);
  }

  /** Adds to `scores` the weight of the gene's quartets with one taxon of each of four colours, by their pairing. */
  count(gene: Gene, colours: Uint8Array, weight: number, scores: Float64Array): void {
    const { masks, sums } = this;
    const { leaves, children, reach } = gene;
    let all = 0;
    for (let p = 0; p < leaves.length; p++) all |= masks[p] = 1 << colours[leaves[p]];
    for (let node = leaves.length, at = 0; all === 15 && at < children.length; node++, at += 2) {
      const mask = (masks[node] = masks[children[at]] | masks[children[at + 1]]);
      // A subtree of one colour has no pairs, and its one sum is known.
      if ((mask & (mask - 1)) === 0) continue;
      for (let side = at; side < at + 2; side++) {
        const child = children[side];
        if ((masks[child] & (masks[child] - 1)) !== 0) continue;
        for (let k = STRIDE * child; k < STRIDE * (child + 1); k++) sums[k] = 0;
        sums[STRIDE * child + 31 - Math.clz32(masks[child])] = reach[child];
      }
      this.join(gene, node, STRIDE * children[at], STRIDE * children[at + 1], weight, scores);
    }
  }

  private join(gene: Gene, node: number, left: number, right: number, weight: number, scores: Float64Array): void {
    const { sums } = this;
    const own = STRIDE * node;
    const decay = gene.decay[node];
    const doubt = gene.doubt[node];
    for (let half = 0; half < 6; half++) {
      const a = HALVES[4 * half];
      const b = HALVES[4 * half + 1];
      const c = HALVES[4 * half + 2];
      const d = HALVES[4 * half + 3];
      const at = 4 + 4 * half;
      const other = 4 + 4 * (half ^ 1);
      const [l, r] = [left + at, right + at];
      scores[half >> 1] +=
        weight *
        (sums[l + 2] * sums[right + d] +
          sums[l + 3] * sums[right + c] +
          sums[r + 2] * sums[left + d] +
          sums[r + 3] * sums[left + c] +
          (sums[l] * sums[right + other] - sums[l + 1] * sums[right + other + 1]));
      const fresh = sums[left + a] * sums[right + b] + sums[left + b] * sums[right + a];
      const sureLeft = sums[l] - sums[l + 1];
      const sureRight = sums[r] - sums[r + 1];
      sums[own + at] = sums[l] + sums[r] + fresh;
      sums[own + at + 1] = doubt * (sums[l + 1] + sums[r + 1] + fresh);
      sums[own + at + 2] =
        decay * (sums[l + 2] + sums[r + 2] + sureLeft * sums[right + c] + sureRight * sums[left + c]);
      sums[own + at + 3] =
        decay * (sums[l + 3] + sums[r + 3] + sureLeft * sums[right + d] + sureRight * sums[left + d]);
    }
    for (let colour = 0; colour < 4; colour++)
      sums[own + colour] = decay * (sums[left + colour] + sums[right + colour]);
  }
}
