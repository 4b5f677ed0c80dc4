// The trees of greatest clade credibility: among the inputs, or among all that can be built from their splits.
import type { FlatTree } from '../trees/tree-set.js';
import { Nesting } from './nesting.js';
import type { CladeTable } from './table.js';

/** Each clade's log share as a whole number, so that sums are exact and no order of adding can break a tie. */
function scoresOf(table: CladeTable, held: Float64Array): Float64Array {
  const scale = 2 ** Math.floor(47 - Math.log2(table.taxa));
  const scores = new Float64Array(held.length);
  for (let clade = 0; clade < held.length; clade++) scores[clade] = Math.round(scale * Math.log(held[clade] / held[0]));
  return scores;
}

function treeOf(table: CladeTable, clades: Iterable<number>): FlatTree {
  const nesting = new Nesting(table.taxa);
  for (const clade of clades) nesting.add(table.members(clade));
  return nesting.tree();
}

/** Undefined if a clade is in no input. */
export function logCredibility(clades: Int32Array, held: Float64Array): number | undefined {
  const logs = Float64Array.from(clades, (clade) => Math.log((held[clade] ?? 0) / held[0])).sort();
  return Number.isFinite(logs[0]) ? logs.reduce((a, b) => a + b) : undefined;
}

export function mostCredibleInput(
  table: CladeTable,
  held: Float64Array,
  weights: Float64Array,
): { input: number; tree: FlatTree } {
  const scores = scoresOf(table, held);
  const cladesIn = (tree: number): Int32Array => table.cladeOf.subarray(table.offsets[tree], table.offsets[tree + 1]);
  const tagOf = (tree: number): number => cladesIn(tree).reduce((sum, clade) => sum + table.tag(clade), 0);
  let best = { tree: -1, score: Number.NEGATIVE_INFINITY, tag: 0 };
  for (let tree = 0; tree < table.trees; tree++) {
    const clades = cladesIn(tree);
    let score = 0;
    for (let k = 0; k < clades.length; k++) score += scores[clades[k]];
    if (weights[tree] === 0 || score < best.score) continue;
    const tag = tagOf(tree);
    if (score > best.score || tag < best.tag) best = { tree, score, tag };
  }
  return { input: best.tree, tree: treeOf(table, cladesIn(best.tree)) };
}

/** Ways to split a clade beyond those in the trees: clade C has the pairs of `parts` from offsets[C] up to offsets[C + 1]. */
export interface FurtherSplits {
  offsets: Int32Array;
  parts: Int32Array;
}

/** Groups the numbers below `count` by a key below `keys`. */
export function groupBy(
  count: number,
  keys: number,
  keyOf: ArrayLike<number>,
): { offsets: Int32Array; items: Int32Array } {
  const offsets = new Int32Array(keys + 2);
  for (let item = 0; item < count; item++) offsets[keyOf[item] + 2]++;
  for (let key = 2; key < keys + 2; key++) offsets[key] += offsets[key - 1];
  const items = new Int32Array(count);
  for (let item = 0; item < count; item++) items[offsets[keyOf[item] + 1]++] = item;
  return { offsets, items };
}

/** S(C) = log f(C) + the best sum of S over the children of a split of C. */
export class SplitSearch {
  /** For each node: the one before its subtree, which is its elder sibling if it has one; its tree; and its size. */
  private readonly before: Int32Array;
  private readonly treeOf: Int32Array;
  private readonly nodes: ReturnType<typeof groupBy>;
  private readonly clades: ReturnType<typeof groupBy>;
  // By clade: its own score, its best sum over children, their tags, and the node or ~split that gave it.
  private scores: Float64Array = new Float64Array(0);
  private readonly best: Float64Array;
  private readonly tags: Float64Array;
  private readonly choice: Int32Array;

  constructor(private readonly table: CladeTable) {
    const { offsets, cladeOf, begins, sizes, trees, taxa, count } = table;
    const before = new Int32Array(offsets[trees]);
    const nodeSizes = new Uint16Array(before.length);
    this.treeOf = new Int32Array(before.length);
    for (let tree = 0; tree < trees; tree++) {
      this.treeOf.fill(tree, offsets[tree], offsets[tree + 1]);
      for (let node = offsets[tree]; node < offsets[tree + 1]; node++) {
        let child = node - 1;
        while (child >= offsets[tree] && begins[child] >= begins[node]) child = before[child];
        before[node] = child;
        nodeSizes[node] = sizes[cladeOf[node]];
      }
    }
    this.before = before;
    this.nodes = groupBy(before.length, taxa + 1, nodeSizes);
    this.clades = groupBy(count, taxa + 1, sizes);
    [this.best, this.tags, this.choice] = [new Float64Array(count), new Float64Array(count), new Int32Array(count)];
  }

  mostCredible(held: Float64Array, weights: Float64Array, poll: () => void, further?: FurtherSplits): FlatTree {
    const { table, before, choice } = this;
    this.scores = scoresOf(table, held);
    this.best.fill(Number.NEGATIVE_INFINITY);
    for (let size = 2; size <= table.taxa; size++) {
      poll();
      this.tryNodes(size, weights);
      this.finishClades(size, further);
    }
    const chosen = [table.cladeOf[table.offsets[1] - 1]];
    for (const clade of chosen) {
      const node = choice[clade];
      if (node < 0)
        chosen.push(
          ...(further as FurtherSplits).parts.subarray(~node, ~node + 2).filter((part) => part >= table.taxa),
        );
      else for (let child = node - 1; child > before[node]; child = before[child]) chosen.push(table.cladeOf[child]);
    }
    return treeOf(table, chosen);
  }

  private tryNodes(size: number, weights: Float64Array): void {
    const { before, scores, best, treeOf: trees, table } = this;
    const { cladeOf } = table;
    const { offsets, items } = this.nodes;
    for (let at = offsets[size]; at < offsets[size + 1]; at++) {
      const node = items[at];
      let sum = 0;
      for (let child = node - 1; child > before[node]; child = before[child]) sum += scores[cladeOf[child]];
      if (sum < best[cladeOf[node]] || weights[trees[node]] === 0) continue;
      let tag = 0;
      for (let child = node - 1; child > before[node]; child = before[child]) tag += table.tag(cladeOf[child]);
      this.offer(cladeOf[node], sum, tag, node);
    }
  }

  /** From here on, the scores of these clades are those of their best subtrees. */
  private finishClades(size: number, further: FurtherSplits | undefined): void {
    const { scores, best, table } = this;
    const { offsets, items } = this.clades;
    const tagOf = (part: number): number => (part < table.taxa ? 0 : table.tag(part));
    for (let at = offsets[size]; at < offsets[size + 1]; at++) {
      const clade = items[at];
      for (let split = further?.offsets[clade] ?? 0; further && split < further.offsets[clade + 1]; split += 2) {
        const sum = scores[further.parts[split]] + scores[further.parts[split + 1]];
        if (sum >= best[clade])
          this.offer(clade, sum, tagOf(further.parts[split]) + tagOf(further.parts[split + 1]), ~split);
      }
      scores[clade] += best[clade];
    }
  }

  private offer(clade: number, sum: number, tag: number, split: number): void {
    if (sum === this.best[clade] && tag >= this.tags[clade]) return;
    this.best[clade] = sum;
    this.tags[clade] = tag;
    this.choice[clade] = split;
  }
}
