// The ways in which the trees split each clade. A way that comes again and again is listed about once.

import { type Control, checkMemory } from '../control.js';
import { discard } from '../host.js';
import type { CladeTable } from './table.js';

/** A fork is FORK numbers: two parts, and the clade's fork before it. */
export const FORK = 3;
/** Before it is listed, a fork is compared with this many of its clade's. */
const LOOKED_BACK = 8;

/** A part is a clade, or 0 for leaves, or the complement of a fork that holds further parts. */
export class ObservedForks {
  /** By clade: where its last fork is, or 0. */
  readonly last: Int32Array;
  forks = new Int32Array(1024 * FORK);
  private used = FORK;
  // The subtrees that have no parent yet.
  private readonly openClades: Int32Array;
  private readonly openBegins: Int32Array;

  /** Of the trees that have weight. */
  constructor(
    private readonly table: CladeTable,
    weights: Float64Array,
    control: Control,
  ) {
    this.last = new Int32Array(table.count);
    [this.openClades, this.openBegins] = [new Int32Array(table.taxa + 1), new Int32Array(table.taxa + 1).fill(-1)];
    for (let tree = 0; tree < table.trees; tree++) {
      control.poll();
      if (weights[tree] === 0) continue;
      if (this.used + FORK * table.taxa > this.forks.length) this.grow(control);
      this.addTree(tree);
    }
  }

  private grow(control: Control): void {
    const length = 2 * (this.used + FORK * this.table.taxa);
    checkMemory(2 * length, control);
    const larger = new Int32Array(length);
    larger.set(this.forks);
    discard(control.host, this.forks);
    this.forks = larger;
  }

  private addTree(tree: number): void {
    const { last, forks, openClades, openBegins } = this;
    const { offsets, cladeOf, begins } = this.table;
    let { used } = this;
    for (let node = offsets[tree], end = offsets[tree + 1], top = 0; node < end; node++) {
      const clade = cladeOf[node];
      let one = 0;
      let other = 0;
      for (; openBegins[top] >= begins[node]; top--) {
        if (other !== 0) {
          forks[used] = one;
          forks[used + 1] = other;
          one = ~used;
          used += FORK;
        }
        other = one;
        one = openClades[top];
      }
      openClades[++top] = clade;
      openBegins[top] = begins[node];
      const low = Math.min(one, other);
      const high = Math.max(one, other);
      let known = last[clade];
      let looks = LOOKED_BACK;
      for (; known !== 0 && looks > 0 && (forks[known] !== low || forks[known + 1] !== high); looks--)
        known = forks[known + 2];
      if (known !== 0 && looks > 0) continue;
      forks[used] = low;
      forks[used + 1] = high;
      forks[used + 2] = last[clade];
      last[clade] = used;
      used += FORK;
    }
    this.used = used;
  }
}
