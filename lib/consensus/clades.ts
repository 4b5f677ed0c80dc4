import { Ancestors } from '../trees/ancestors.js';
import type { Shape } from '../trees/shape.js';
import type { FlatTree } from '../trees/tree-set.js';

/** Finds the clades of one shape in other trees, one tree at a time. Results are by node. */
export class CladeScanner {
  /** The height of each clade's common ancestor in the last tree. */
  readonly heights: Float64Array;
  /** 1 where the last tree has the clade, above a branch of positive length. */
  readonly present: Uint8Array;
  readonly innerNodes: Int32Array;
  private readonly ancestors: Ancestors;
  private readonly sizes: Int32Array;
  private readonly first: Int32Array;
  private readonly last: Int32Array;

  constructor(private readonly shape: Shape) {
    const nodes = shape.parent.length;
    this.heights = new Float64Array(nodes);
    this.present = new Uint8Array(nodes);
    this.innerNodes = shape.parent.map((_, id) => id).filter((id) => shape.taxon[id] < 0);
    this.ancestors = new Ancestors(shape.nodeOfGap.length + 1);
    this.first = new Int32Array(nodes);
    this.last = new Int32Array(nodes);
    this.sizes = shape.taxon.map((taxon) => Number(taxon >= 0));
    for (let id = nodes - 1; id > 0; id--) this.sizes[shape.parent[id]] += this.sizes[id];
  }

  scan(tree: FlatTree): void {
    const { first, last, sizes, heights, present, ancestors } = this;
    const { parent, taxon } = this.shape;
    const gaps = tree.heights;
    const { positions } = ancestors.load(tree);
    first.fill(gaps.length);
    last.fill(0);
    for (let id = parent.length - 1; id >= 0; id--) {
      const isLeaf = taxon[id] >= 0;
      const from = isLeaf ? positions[taxon[id]] : first[id];
      const to = isLeaf ? from : last[id];
      if (!isLeaf) {
        const height = ancestors.between(from, to);
        heights[id] = height;
        present[id] = Number(
          to - from + 1 === sizes[id] &&
            (from === 0 || gaps[from - 1] > height) &&
            (to === gaps.length || gaps[to] > height),
        );
      }
      if (id === 0) break;
      first[parent[id]] = Math.min(first[parent[id]], from);
      last[parent[id]] = Math.max(last[parent[id]], to);
    }
  }
}
