// Every clade of a set of trees, and where it occurs.

import type { CladeProblem } from '../engines/engine.js';
import type { Solver } from '../engines/select.js';
import type { Host } from '../host.js';
import { discard } from '../host.js';
import type { FlatTree } from '../trees/tree-set.js';
import { KeyIndex, LANES, taxonKeys } from './keys.js';
import { listClades } from './listing.js';
import { NodeWalker } from './walker.js';

/** CladeList says what the arrays hold. */
export class CladeTable {
  readonly taxa: number;
  readonly trees: number;
  readonly count: number;
  readonly keys: Int32Array;
  readonly sizes: Uint16Array;
  readonly offsets: Int32Array;
  readonly cladeOf: Int32Array;
  readonly begins: Uint16Array;
  private readonly homes: Int32Array;
  private index?: KeyIndex;

  /** With `weights`, it is sure to hold only the clades that half of the weight has. */
  constructor(
    private readonly order: Uint16Array,
    gaps: CladeProblem['gaps'],
    { engine, control }: Solver,
    weights: Float64Array = new Float64Array(0),
  ) {
    this.trees = order.length - gaps.length;
    this.taxa = order.length / this.trees;
    const keys = taxonKeys(this.taxa).subarray(0, LANES * this.taxa);
    const list = (engine.listClades ?? listClades)({ order, gaps, keys, weights }, control);
    ({ keys: this.keys, sizes: this.sizes, homes: this.homes } = list);
    this.offsets = list.offsets;
    this.cladeOf = list.cladeOf.subarray(0, list.offsets[this.trees]);
    this.begins = list.begins.subarray(0, list.offsets[this.trees]);
    this.count = list.sizes.length;
  }

  /** It must not be used after this. */
  discard(host: Host): void {
    for (const array of [this.keys, this.homes, this.cladeOf, this.begins]) discard(host, array);
  }

  /** The clade with this key, or -1. */
  find(a: number, b: number, c: number, d: number): number {
    this.index ??= new KeyIndex(this.keys, this.count);
    return this.index.find(a, b, c, d);
  }

  /** The clades of another tree on the same taxa, the root last. One that no input has is -1. */
  cladesOf(tree: FlatTree): Int32Array {
    const walker = new NodeWalker(this.taxa);
    return new Int32Array(walker.load(tree)).map((_, k) =>
      this.find(walker.key(k, 0), walker.key(k, 1), walker.key(k, 2), walker.key(k, 3)),
    );
  }

  members(clade: number): Uint16Array {
    if (clade < this.taxa) return Uint16Array.of(clade);
    return this.order.subarray(this.homes[clade], this.homes[clade] + this.sizes[clade]);
  }

  /** A number below 2^36 that depends only on the clade's taxa, for breaking ties. */
  tag(clade: number): number {
    return (this.keys[LANES * clade + 2] >>> 0) * 16 + (this.keys[LANES * clade + 3] >>> 28);
  }

  /** The weight of the trees that have each clade. */
  weigh(weights: Float64Array): Float64Array {
    const held = new Float64Array(this.count);
    held.fill(
      weights.reduce((a, b) => a + b),
      0,
      this.taxa,
    );
    for (let tree = 0; tree < weights.length; tree++) if (weights[tree] > 0) this.addWeight(tree, weights[tree], held);
    return held;
  }

  private addWeight(tree: number, weight: number, held: Float64Array): void {
    const { offsets, cladeOf } = this;
    for (let node = offsets[tree], end = offsets[tree + 1]; node < end; node++) held[cladeOf[node]] += weight;
  }
}
