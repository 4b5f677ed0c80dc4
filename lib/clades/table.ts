// Every clade of a set of trees, and where it occurs.

import type { CladeList, CladeProblem } from '../engines/engine.js';
import type { Solver } from '../engines/select.js';
import type { Host } from '../host.js';
import { discard } from '../host.js';
import { LANES, taxonKeys } from './keys.js';
import { listClades } from './listing.js';
import { CladeSet } from './set.js';

/** Heights, or else levels, as in TreeData. */
type Gaps = Float64Array | Uint16Array;

function problemOf(order: Uint16Array, gaps: Gaps): CladeProblem {
  const taxa = order.length / (order.length - gaps.length);
  const [heights, levels] = gaps instanceof Float64Array ? [gaps, new Uint16Array(0)] : [new Float64Array(0), gaps];
  return { order, heights, levels, keys: taxonKeys(taxa).subarray(0, LANES * taxa) };
}

export const tableOf = (order: Uint16Array, gaps: Gaps, { engine, control }: Solver): CladeTable =>
  new CladeTable(order, (engine.listClades ?? listClades)(problemOf(order, gaps), control));

/** All clades that half of the weight has, and some rarer ones, with the weight of the trees that have each. */
export function countFrequent(
  order: Uint16Array,
  gaps: Gaps,
  weights: Float64Array,
  { engine, control }: Solver,
): { clades: CladeSet; held: Float64Array } {
  const problem = problemOf(order, gaps);
  const found = engine.countFrequent?.({ ...problem, weights }, control);
  if (found) return { clades: new CladeSet(order, order.length / weights.length, found), held: found.held };
  const clades = new CladeTable(order, listClades(problem, control, weights));
  return { clades, held: clades.weigh(weights) };
}

/** CladeList says what the arrays hold. */
export class CladeTable extends CladeSet {
  readonly trees: number;
  readonly offsets: Int32Array;
  readonly cladeOf: Int32Array;
  readonly begins: Uint16Array;

  constructor(order: Uint16Array, list: CladeList) {
    super(order, order.length / (list.offsets.length - 1), list);
    this.trees = list.offsets.length - 1;
    this.offsets = list.offsets;
    this.cladeOf = list.cladeOf.subarray(0, list.offsets[this.trees]);
    this.begins = list.begins.subarray(0, list.offsets[this.trees]);
  }

  /** It must not be used after this. */
  discard(host: Host): void {
    for (const array of [this.keys, this.homes, this.cladeOf, this.begins]) discard(host, array);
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
