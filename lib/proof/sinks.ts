// Follows an engine's recipe for its sinks. Whatever the recipe says, each pair of taxa ends up in just one sink.
import { type Control, checkMemory } from '../control.js';
import type { Partition } from '../engines/engine.js';
import type { Ancestors } from '../trees/walks/ancestors.js';
import { shapeOf } from '../trees/walks/shape.js';
import { ensureProven, isPermutation } from './verdict.js';

const BYTES_PER_SINK = 60;

/** Sink k is all pairs of a taxon of group left[k] and one of group right[k]. */
export class Sinks {
  count = 0;
  readonly left: Int32Array;
  readonly right: Int32Array;
  readonly groups: Uint16Array[] = [];
  /** Each group's first taxon, and its size. */
  readonly leaders: number[] = [];
  readonly sizes: number[] = [];
  /** Each group's greatest height in `above`; -Infinity for a single taxon. */
  readonly diameters: number[] = [];

  /** `orderOf` gives an input's leaves, or undefined if there is no such input. */
  constructor(
    { order, depths, cuts }: Partition,
    private readonly above: Ancestors,
    orderOf: (tree: number) => Uint16Array | undefined,
    control: Control,
  ) {
    const taxa = above.positions.length;
    ensureProven(isPermutation(order, taxa) && depths.length === taxa - 1, 'the sinks are not on the taxa');
    const { nodeOfGap, parent, taxon } = shapeOf({ order, heights: new Float64Array(depths).map((depth) => -depth) });
    // The group of a node has the node's number.
    const begins = new Int32Array(parent.length).fill(taxa);
    const sizes = new Int32Array(parent.length);
    const diameters = new Float64Array(parent.length).fill(Number.NEGATIVE_INFINITY);
    const places = new Uint16Array(taxa);
    for (let p = 0; p < taxa; p++) places[order[p]] = p;
    for (let g = 0; g < taxa - 1; g++)
      diameters[nodeOfGap[g]] = Math.max(diameters[nodeOfGap[g]], above.of(order[g], order[g + 1]));
    const children = Array.from(parent, (): number[] => []);
    let total = 0;
    for (let node = parent.length - 1; node > 0; node--) {
      if (taxon[node] >= 0) [begins[node], sizes[node]] = [places[taxon[node]], 1];
      const up = parent[node];
      begins[up] = Math.min(begins[up], begins[node]);
      sizes[up] += sizes[node];
      diameters[up] = Math.max(diameters[up], diameters[node]);
      total += children[up].push(node) - 1;
    }
    // Of the child that starts after each gap: its siblings, and its place among them.
    const afterGap = new Array<[siblings: number[], place: number]>(taxa - 1);
    for (let node = 0; node < parent.length; node++) {
      this.addGroup(order.subarray(begins[node], begins[node] + sizes[node]), diameters[node]);
      const siblings = children[node].sort((a, b) => begins[a] - begins[b]);
      for (let k = 1; k < siblings.length; k++) afterGap[begins[siblings[k]] - 1] = [siblings, k];
    }

    checkMemory(BYTES_PER_SINK * (total + cuts.length), control);
    this.left = new Int32Array(total + cuts.length);
    this.right = new Int32Array(total + cuts.length);
    for (const [siblings, apart] of afterGap) this.pairUp(siblings, apart);
    for (let at = 0; at < cuts.length; at += 4) {
      const [sink, tree, first, last] = cuts.subarray(at, at + 4);
      const leaves = orderOf(tree);
      ensureProven(sink >= 0 && sink < this.count && leaves !== undefined, 'a cut names no sink, or no tree');
      this.cut(sink, (leaves as Uint16Array).subarray(first, last + 1), places);
    }
  }

  /** What each sink must get. */
  demands(totalWeight: number): Float64Array {
    const { left, right, sizes } = this;
    const demands = new Float64Array(this.count);
    for (let k = 0; k < demands.length; k++) demands[k] = totalWeight * sizes[left[k]] * sizes[right[k]];
    return demands;
  }

  private addGroup(members: Uint16Array, diameter: number): number {
    this.leaders.push(members[0]);
    this.sizes.push(members.length);
    this.diameters.push(diameter);
    return this.groups.push(members) - 1;
  }

  private pairUp(siblings: number[], apart: number): void {
    const { left, right } = this;
    let { count } = this;
    for (let k = apart; k < siblings.length; k++) {
      left[count] = siblings[k - apart];
      right[count++] = siblings[k];
    }
    this.count = count;
  }

  private cut(sink: number, inside: Uint16Array, marks: Uint16Array): void {
    marks.fill(0);
    for (let p = 0; p < inside.length; p++) marks[inside[p]] = 1;
    const [lefts, rights] = [this.divide(this.left[sink], marks), this.divide(this.right[sink], marks)];
    let part = sink;
    for (const a of lefts) {
      for (const b of rights) {
        if (part < 0) part = this.count++;
        this.left[part] = a;
        this.right[part] = b;
        part = -1;
      }
    }
  }

  /** The groups of the marked members and of the others, or this one alone if either would be empty. */
  private divide(group: number, marks: Uint16Array): number[] {
    const members = this.groups[group];
    let marked = 0;
    for (let k = 0; k < members.length; k++) marked += marks[members[k]];
    if (marked === 0 || marked === members.length) return [group];
    const sorted = new Uint16Array(members.length);
    for (let k = 0, low = 0, high = marked; k < members.length; k++)
      sorted[marks[members[k]] ? low++ : high++] = members[k];
    return [sorted.subarray(0, marked), sorted.subarray(marked)].map((part) =>
      this.addGroup(part, this.above.ofAll(part)),
    );
  }
}
