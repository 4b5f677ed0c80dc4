// Where each tree has each node of a summary. The values there are fetched when they are wanted, a few nodes at a time,
// which takes a quarter of the memory of a copy, and reads each tree in one place.

import type { TreeData } from '../../trees/tree-set.js';

const NODES_AT_ONCE = 32;

/** Gives a node's values by tree, with NaN for none. The row is good until the next call. Rising order is fastest. */
export type Rows = (id: number) => Float64Array;

export class Places {
  /** [tree][node]: 2p + 1 for leaf p, 2g + 2 for gap g, or 0. */
  readonly table: Uint16Array | Uint32Array;

  constructor(
    private readonly trees: number,
    private readonly nodes: number,
    private readonly taxa: number,
  ) {
    this.table = new (taxa < 2 ** 15 ? Uint16Array : Uint32Array)(trees * nodes);
  }

  /** By node: how many trees have a place for it. */
  counts(): Int32Array {
    const [{ table, nodes }, counts] = [this, new Int32Array(this.nodes)];
    for (let from = 0; from < table.length; from += nodes)
      for (let id = 0; id < nodes; id++) counts[id] += Math.min(1, table[from + id]);
    return counts;
  }

  /** Of an annotation, which has two values a leaf. */
  values(values: Float64Array): Rows {
    const { table, trees, nodes, taxa } = this;
    return this.rows((block, from, to) => {
      for (let tree = 0; tree < trees; tree++)
        for (let id = from, at = tree, base = 2 * taxa * tree - 1; id < to; id++, at += trees) {
          const place = table[tree * nodes + id];
          block[at] = place === 0 ? Number.NaN : values[base + place];
        }
    });
  }

  heights({ heights, tips }: TreeData, lifts: Float64Array | undefined): Rows {
    const { table, trees, nodes, taxa } = this;
    return this.rows((block, from, to) => {
      for (let tree = 0; tree < trees; tree++)
        for (let id = from, at = tree, lift = lifts ? lifts[tree] : 0; id < to; id++, at += trees) {
          const place = table[tree * nodes + id];
          if (place & 1) block[at] = lift + (tips ? tips[taxa * tree + (place >> 1)] : 0);
          else block[at] = place === 0 ? Number.NaN : lift + heights[(taxa - 1) * tree + (place >> 1) - 1];
        }
    });
  }

  private rows(fill: (block: Float64Array, from: number, to: number) => void): Rows {
    const { trees, nodes } = this;
    const block = new Float64Array(Math.min(nodes, NODES_AT_ONCE) * trees);
    let from = -NODES_AT_ONCE;
    return (id) => {
      if (id < from || id >= from + NODES_AT_ONCE) fill(block, (from = id), Math.min(nodes, id + NODES_AT_ONCE));
      return block.subarray((id - from) * trees, (id - from + 1) * trees);
    };
  }
}
