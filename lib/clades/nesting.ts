import type { FlatTree } from '../trees/tree-set.js';

/** A tree that grows from a star, one clade at a time. Nodes are the taxa, then the root, then the clades. */
export class Nesting {
  private readonly parent: Int32Array;
  private readonly sizes: Int32Array;
  private count: number;
  /** Of the set in hand: how many taxa of each node it has in whole children, and the nodes that it has whole. */
  private readonly filled: Int32Array;
  private readonly whole: Int32Array;
  private readonly touched: Int32Array;
  private wholeCount = 0;

  constructor(private readonly taxa: number) {
    [this.parent, this.sizes, this.filled, this.whole, this.touched] = [0, 1, 2, 3, 4].map(
      () => new Int32Array(2 * taxa),
    );
    this.parent.fill(taxa, 0, taxa);
    this.sizes.fill(1, 0, taxa);
    this.sizes[taxa] = taxa;
    this.count = taxa + 1;
  }

  /** Whether the tree is binary, so that no other clade fits. */
  isResolved(): boolean {
    return this.count === 2 * this.taxa - 1;
  }

  /** The node of whose children the set is a union, or -1 if it conflicts with the tree or is in it. */
  placeOf(members: Uint16Array): number {
    const { parent, sizes, filled, whole, touched } = this;
    let [host, partial, wholes, seen] = [-1, 0, 0, 0];
    for (let k = 0; k < members.length && host !== -2; k++) {
      for (let node = members[k]; ; ) {
        whole[wholes++] = node;
        const size = sizes[node];
        node = parent[node];
        if (filled[node] === 0) {
          touched[seen++] = node;
          partial++;
          // Only one node can be too large to be filled.
          if (sizes[node] > members.length) host = host === -1 ? node : -2;
        }
        if ((filled[node] += size) < sizes[node]) break;
        partial--;
        if (sizes[node] < members.length) continue;
        host = -2;
        break;
      }
    }
    for (let k = 0; k < seen; k++) filled[touched[k]] = 0;
    this.wholeCount = wholes;
    return partial === 1 && host >= 0 ? host : -1;
  }

  /** Adds the clade if it fits. */
  add(members: Uint16Array): void {
    const host = this.placeOf(members);
    if (host < 0) return;
    const { parent, whole } = this;
    for (let k = 0; k < this.wholeCount; k++) if (parent[whole[k]] === host) parent[whole[k]] = this.count;
    parent[this.count] = host;
    this.sizes[this.count++] = members.length;
  }

  /** Each node stands as high as it has taxa. */
  tree(): FlatTree {
    const { taxa, parent, sizes } = this;
    const [order, heights] = [new Uint16Array(taxa), new Float64Array(taxa - 1)];
    const [begins, next] = [new Int32Array(this.count), new Int32Array(this.count)];
    const nodes = Array.from(begins.keys()).sort((a, b) => sizes[b] - sizes[a]);
    for (const node of nodes.slice(1)) {
      const up = parent[node];
      begins[node] = next[node] = next[up];
      next[up] += sizes[node];
      if (begins[node] > begins[up]) heights[begins[node] - 1] = sizes[up];
      if (node < taxa) order[begins[node]] = node;
    }
    return { order, heights };
  }
}
