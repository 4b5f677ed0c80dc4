// Whether a tree's polytomies leave room for a clade that it lacks.

import type { ReadTree } from '../../trees/as-read.js';
import { Forks } from '../../trees/walks/forks.js';
import type { Shape } from '../../trees/walks/shape.js';

export class Unresolved {
  private readonly forks: Forks;
  private readonly filled: Int32Array;
  private readonly places: Int32Array;
  /** The shape's taxa in preorder, and where each node's start and end among them. */
  private readonly taxa: Int32Array;
  private readonly begins: Int32Array;
  private readonly ends: Int32Array;
  private size = 0;

  constructor({ parent, taxon }: Shape) {
    this.taxa = taxon.filter((own) => own >= 0);
    let passed = 0;
    this.begins = taxon.map((own) => (own >= 0 ? passed++ : passed));
    this.ends = this.begins.map((begin) => begin + 1);
    for (let id = parent.length - 1; id > 0; id--)
      this.ends[parent[id]] = Math.max(this.ends[parent[id]], this.ends[id]);
    this.forks = new Forks(passed);
    [this.filled, this.places] = [new Int32Array(passed), new Int32Array(passed)];
  }

  load({ order, levels }: ReadTree): void {
    this.forks.load(levels, (this.size = order.length));
    this.places.fill(-1);
    for (let p = 0; p < order.length; p++) this.places[order[p]] = p;
  }

  /** Whether the node's taxa, or with `bySplit` all the others, are some whole children of one fork. */
  fits(node: number, bySplit: boolean): boolean {
    const { filled, places, taxa } = this;
    const { parent, first, last, ofLeaf } = this.forks;
    const sizeOf = (fork: number): number => last[fork] - first[fork] + 1;
    const touched: number[] = [];
    let count = 0;
    for (let at = this.begins[node]; at < this.ends[node]; at++) {
      if (places[taxa[at]] < 0) continue;
      count++;
      for (let fork = ofLeaf[places[taxa[at]]], size = 1; fork >= 0; size = sizeOf(fork), fork = parent[fork]) {
        if (filled[fork] === 0) touched.push(fork);
        if ((filled[fork] += size) < sizeOf(fork)) break;
      }
    }
    // Children come before their parents, so this is the lowest fork that has only some of its taxa in the set.
    const lowest = touched.reduce(
      (best, fork) => (filled[fork] < sizeOf(fork) ? Math.min(best, fork) : best),
      this.size,
    );
    const isAlone = (fork: number): boolean =>
      fork === lowest || filled[fork] === sizeOf(fork) || (first[fork] <= first[lowest] && last[fork] >= last[lowest]);
    const outside = count - filled[lowest];
    const fits = touched.every(isAlone) && (outside === 0 || (bySplit && outside === this.size - sizeOf(lowest)));
    for (const fork of touched) filled[fork] = 0;
    return fits;
  }
}
