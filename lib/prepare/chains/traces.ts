// Three numbers for each tree of a run, in sample order.

import { LIMITS } from '../../limits.js';
import { Random } from '../../random.js';
import type { RawTree, RawTrees, Steps } from '../../trees/raw.js';
import { forEachTree, measure, treeOf } from '../../trees/raw.js';

export const TRACES = ['height', 'length', 'topology'] as const;

/** `topology` is the number of splits by which a tree differs from the last tree of all. */
export type Traces = Record<(typeof TRACES)[number], Float64Array> & { numbers: Float64Array };

/** Counts the splits that a tree shares with one fixed tree. Splits go by 32-bit sums, which is enough for a trace. */
class SplitCounter {
  private readonly keys: Int32Array;
  private readonly table: Int32Array;
  private readonly openLevels: Int32Array;
  private readonly openSums: Int32Array;
  private fixed = 0;

  constructor(names: string[]) {
    const random = new Random(1);
    this.keys = new Int32Array(names.length);
    for (const id of Array.from(names.keys()).sort((a, b) => (names[a] < names[b] ? -1 : 1)))
      this.keys[id] = random.below(2 ** 32);
    this.table = new Int32Array(2 ** Math.ceil(Math.log2(8 * names.length)));
    [this.openLevels, this.openSums] = [new Int32Array(LIMITS.taxa + 2).fill(-1), new Int32Array(LIMITS.taxa + 2)];
  }

  /** With `fix`, this becomes the fixed tree. */
  distance({ order, levels }: RawTree, fix = false): number {
    const { keys, table, openLevels, openSums } = this;
    const mask = table.length - 1;
    let [all, sum, top, own, shared] = [0, 0, 0, 0, 0];
    for (let p = 0; p < order.length; p++) all ^= keys[order[p]];
    // A split goes by the greater of its sides' sums. The first bit of `all` tells which, without a branch.
    const first = Math.clz32(all);
    const inGreater = first === 0 ? 0 : -1;
    for (let p = 0; p < order.length; p++) {
      let before = sum;
      sum ^= keys[order[p]];
      const level = p < order.length - 1 ? levels[p] : -1;
      for (; openLevels[top] > level; top--) {
        before = openSums[top];
        const side = sum ^ before;
        const split = (side ^ (all & (((side << first) >> 31) ^ inGreater))) | 1;
        let slot = (split >> 1) & mask;
        while (table[slot] !== 0 && table[slot] !== split) slot = (slot + 1) & mask;
        if (fix && own < mask >> 1) table[slot] = split;
        own++;
        shared += Number(table[slot] === split);
      }
      if (openLevels[top] === level) continue;
      openLevels[++top] = level;
      openSums[top] = before;
    }
    if (fix) this.fixed = own;
    return Math.max(0, own + this.fixed - 2 * shared);
  }
}

function lengthOf({ leaves, gaps }: RawTree): number {
  let length = leaves[0];
  for (let p = 1; p < leaves.length; p++) length += leaves[p] - gaps[p - 1];
  return length;
}

/** By run. */
export function* tracesOf(raw: RawTrees): Steps<Traces[]> {
  const counter = new SplitCounter(raw.names);
  const last = raw.chunks[raw.chunks.length - 1];
  counter.distance(treeOf(last, last.sizes.length - 1), true);
  const rows = raw.runs.map((): number[][] => [[], [], [], []]);
  yield* forEachTree(raw, (tree, chunk, k) => {
    const [heights, lengths, distances, numbers] = rows[chunk.runs[k]];
    heights.push(measure(tree.leaves).height);
    lengths.push(lengthOf(tree));
    // The fixed tree's distance to itself would be an outlier.
    distances.push(chunk === last && k === last.sizes.length - 1 ? (distances.at(-1) ?? 0) : counter.distance(tree));
    numbers.push(chunk.numbers[k]);
  });
  return rows.map((row) => {
    const [height, length, topology, numbers] = row.map((values) => new Float64Array(values));
    return { height, length, topology, numbers };
  });
}
