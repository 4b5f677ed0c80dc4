// Every clade of a set of trees, and where it occurs.
import { type Control, checkMemory } from '../control.js';
import type { FlatTree } from '../trees/tree-set.js';
import { LANES, taxonKeys } from './keys.js';

const BYTES_PER_CLADE = 70;
const BYTES_PER_NODE = 12;

function grown<T extends Int32Array | Uint16Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

/** Finds one tree's inner nodes, children first. */
export class NodeWalker {
  /** The places of each node's first leaf, and after its last. */
  readonly begins: Int32Array;
  readonly ends: Int32Array;
  private readonly openHeights: Float64Array;
  private readonly openBegins: Int32Array;

  constructor(taxa: number) {
    [this.begins, this.ends, this.openBegins] = [0, 1, 2].map(() => new Int32Array(taxa + 1));
    this.openHeights = new Float64Array(taxa + 1).fill(Number.POSITIVE_INFINITY);
  }

  /** Gives their number. */
  walk(heights: Float64Array): number {
    const { begins, ends, openHeights, openBegins } = this;
    let count = 0;
    let top = 0;
    for (let g = 0; g <= heights.length; g++) {
      const height = g < heights.length ? heights[g] : Number.MAX_VALUE;
      let begin = g;
      for (; openHeights[top] < height; top--) {
        begins[count] = begin = openBegins[top];
        ends[count++] = g + 1;
      }
      if (openHeights[top] === height) continue;
      openHeights[++top] = height;
      openBegins[top] = begin;
    }
    return count;
  }
}

/** The first clades are the single taxa. A node is one occurrence of a larger clade; each tree's come children first. */
export class CladeTable {
  count = 0;
  /** [clade][LANES] */
  keys: Int32Array;
  sizes: Uint16Array;
  /** Where the clade's taxa stand in the trees' orders, laid end to end. */
  homes: Int32Array;
  /** Tree i has the nodes from offsets[i] up to offsets[i + 1]. */
  readonly offsets: Int32Array;
  readonly cladeOf: Int32Array;
  /** The place of each node's first leaf. */
  readonly begins: Uint16Array;
  /** Open addressing. A slot is a clade's number plus 1, and the second lane of its key. */
  private slots = new Int32Array(2 ** 13);
  private readonly sums: Int32Array;
  private readonly walker: NodeWalker;
  private readonly orders: Uint16Array[] = [];

  /** `admits`, if given, is 1 at the first lane of each clade that is wanted, modulo its length. */
  constructor(
    readonly taxa: number,
    readonly trees: number,
    treeAt: (tree: number) => FlatTree,
    private readonly control: Control,
    private readonly admits?: Uint8Array,
  ) {
    checkMemory(BYTES_PER_NODE * trees * taxa, control);
    this.keys = new Int32Array(2 * LANES * taxa);
    this.sizes = new Uint16Array(2 * taxa);
    this.homes = new Int32Array(2 * taxa);
    this.offsets = new Int32Array(trees + 1);
    this.cladeOf = new Int32Array(trees * (taxa - 1));
    this.begins = new Uint16Array(trees * (taxa - 1));
    this.sums = new Int32Array(LANES * (taxa + 1));
    this.walker = new NodeWalker(taxa);
    this.makeRoom();
    const keys = taxonKeys(taxa);
    for (let at = 0; at < LANES * taxa; at += LANES) this.add(keys[at], keys[at + 1], keys[at + 2], keys[at + 3], 1, 0);
    for (let tree = 0; tree < trees; tree++) {
      control.poll();
      const { order, heights } = treeAt(tree);
      this.makeRoom();
      this.orders.push(order);
      this.addTree(tree, this.load(order, heights));
    }
  }

  /** The clade with this key, or -1. */
  find(a: number, b: number, c: number, d: number): number {
    const { slots, keys } = this;
    const mask = slots.length - 2;
    for (let slot = a & mask; slots[slot] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot + 1] !== b) continue;
      const at = LANES * (slots[slot] - 1);
      if (keys[at] === a && keys[at + 2] === c && keys[at + 3] === d) return slots[slot] - 1;
    }
    return -1;
  }

  /** The clades of another tree on the same taxa, the root last. One that no input has is -1. */
  cladesOf({ order, heights }: FlatTree): Int32Array {
    const { sums } = this;
    const { begins, ends } = this.walker;
    return new Int32Array(this.load(order, heights)).map((_, k) => {
      const [from, to] = [LANES * begins[k], LANES * ends[k]];
      return this.find(
        sums[from] ^ sums[to],
        sums[from + 1] ^ sums[to + 1],
        sums[from + 2] ^ sums[to + 2],
        sums[from + 3] ^ sums[to + 3],
      );
    });
  }

  members(clade: number): Uint16Array {
    if (clade < this.taxa) return Uint16Array.of(clade);
    const begin = this.homes[clade] % this.taxa;
    return this.orders[(this.homes[clade] - begin) / this.taxa].subarray(begin, begin + this.sizes[clade]);
  }

  /** A number below 2^36 that depends only on the clade's taxa, for breaking ties. */
  tag(clade: number): number {
    return (this.keys[LANES * clade + 2] >>> 0) * 16 + (this.keys[LANES * clade + 3] >>> 28);
  }

  /** The weight of the trees that have each clade. */
  weigh(weights: Float64Array): Float64Array {
    const { offsets, cladeOf } = this;
    const held = new Float64Array(this.count).fill(
      weights.reduce((a, b) => a + b),
      0,
      this.taxa,
    );
    for (let tree = 0; tree < weights.length; tree++) {
      const weight = weights[tree];
      for (let node = offsets[tree], end = offsets[tree + 1]; weight > 0 && node < end; node++)
        held[cladeOf[node]] += weight;
    }
    return held;
  }

  private load(order: Uint16Array, heights: Float64Array): number {
    const { sums } = this;
    const keys = taxonKeys(this.taxa);
    for (let p = 0, at = LANES, a = 0, b = 0, c = 0, d = 0; p < order.length; p++, at += LANES) {
      const from = LANES * order[p];
      sums[at] = a ^= keys[from];
      sums[at + 1] = b ^= keys[from + 1];
      sums[at + 2] = c ^= keys[from + 2];
      sums[at + 3] = d ^= keys[from + 3];
    }
    return this.walker.walk(heights);
  }

  private addTree(tree: number, count: number): void {
    const { sums, cladeOf, admits } = this;
    const { begins, ends } = this.walker;
    let node = this.offsets[tree];
    for (let k = 0; k < count; k++) {
      const from = LANES * begins[k];
      const to = LANES * ends[k];
      const a = sums[from] ^ sums[to];
      if (admits !== undefined && admits[a & (admits.length - 1)] === 0) continue;
      const b = sums[from + 1] ^ sums[to + 1];
      const c = sums[from + 2] ^ sums[to + 2];
      const d = sums[from + 3] ^ sums[to + 3];
      const clade = this.find(a, b, c, d);
      cladeOf[node] = clade >= 0 ? clade : this.add(a, b, c, d, ends[k] - begins[k], tree * this.taxa + begins[k]);
      this.begins[node++] = begins[k];
    }
    this.offsets[tree + 1] = node;
  }

  private add(a: number, b: number, c: number, d: number, size: number, home: number): number {
    const { keys } = this;
    const clade = this.count++;
    keys[LANES * clade] = a;
    keys[LANES * clade + 1] = b;
    keys[LANES * clade + 2] = c;
    keys[LANES * clade + 3] = d;
    this.sizes[clade] = size;
    this.homes[clade] = home;
    this.index(clade);
    return clade;
  }

  private index(clade: number): void {
    const { slots, keys } = this;
    let slot = keys[LANES * clade] & (slots.length - 2);
    while (slots[slot] !== 0) slot = (slot + 2) & (slots.length - 2);
    slots[slot] = clade + 1;
    slots[slot + 1] = keys[LANES * clade + 1];
  }

  /** For the clades of one more tree. */
  private makeRoom(): void {
    const needed = this.count + this.taxa;
    if (needed > this.sizes.length) {
      checkMemory(BYTES_PER_NODE * this.cladeOf.length + 2 * BYTES_PER_CLADE * needed, this.control);
      this.keys = grown(this.keys, 2 * LANES * needed);
      this.sizes = grown(this.sizes, 2 * needed);
      this.homes = grown(this.homes, 2 * needed);
    }
    if (4 * needed <= this.slots.length) return;
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(10 * needed)));
    for (let clade = 0; clade < this.count; clade++) this.index(clade);
  }
}
