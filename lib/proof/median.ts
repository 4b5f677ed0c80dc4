// The proof that a tree is a Fermat-Weber point of the inputs. It reads the inputs itself, and trusts nothing else.
//
// The tree x, with shifts t at which the inputs lie below it, has the value N sum(w t) + W sum(x). A flow that spreads
// each arc evenly over its sink's pairs is worth at least sum(amount * least height of those pairs in the arc's tree).
// No flow is worth more than any such tree. So if the two are equal, both are optimal.
import type { Control } from '../control.js';
import type { FlatPlan, Partition } from '../engines/engine.js';
import { dot } from '../fraction.js';
import { Ancestors } from '../trees/ancestors.js';
import { type ExactShift, type GridTree, sumOverPairs } from '../trees/grid-tree.js';
import { type Forest, flatTree, pairCount, taxonCount } from '../trees/tree-set.js';
import { Sinks } from './sinks.js';
import { bySource, ensureProven, hasMargins, isPermutation } from './verdict.js';

/** Some trees of a forest, and their weights. Source i of a plan is tree members[i]. */
export interface Sources {
  forest: Forest;
  members: Int32Array;
  weights: Float64Array;
}

/** Within this, sums of a few numbers are exact. */
const LARGEST = 2 ** 51;

export function checkTree({ order, wholes, parts, denominator }: GridTree, taxa: number): void {
  ensureProven(
    isPermutation(order, taxa) &&
      wholes.length === taxa - 1 &&
      wholes.every(
        (whole, g) => whole % 1 === 0 && Math.abs(whole) < LARGEST && parts[g] >= 0 && parts[g] < denominator,
      ),
    'it is no tree on the taxa',
  );
}

/** The least height in `input` of a pair from two groups. Some such pair is of neighbours in the input's order. */
function leastBetween(input: Ancestors, a: Uint16Array, b: Uint16Array, scratch: Int32Array): number {
  const { positions } = input;
  const size = a.length + b.length;
  // A place is twice a position, plus 1 in group b. Many places are sorted by counting.
  const many = 16 * size > positions.length;
  if (many) scratch.fill(-1);
  for (let k = 0; k < a.length; k++) scratch[many ? positions[a[k]] : k] = 2 * positions[a[k]];
  for (let k = 0; k < b.length; k++) scratch[many ? positions[b[k]] : a.length + k] = 2 * positions[b[k]] + 1;
  const places = many ? scratch : scratch.subarray(0, size).sort();
  let least = Number.POSITIVE_INFINITY;
  for (let k = 0, before = -1; k < places.length; k++) {
    const place = places[k];
    if (place < 0) continue;
    if (before >= 0 && (place ^ before) & 1) least = Math.min(least, input.between(before >> 1, place >> 1));
    before = place;
  }
  return least;
}

/** Fills in each arc's least height. The input lies below the tree once it is lowered by `shift` or less. */
function measureArcs(
  input: Ancestors,
  shift: number,
  arcs: Int32Array,
  plan: FlatPlan,
  sinks: Sinks,
  out: Float64Array,
  scratch: Int32Array,
): void {
  const { left, right, leaders, diameters, groups } = sinks;
  for (let k = 0; k < arcs.length; k++) {
    const sink = plan.sinks[arcs[k]];
    const a = left[sink];
    const b = right[sink];
    const height = input.of(leaders[a], leaders[b]);
    // If both groups lie wholly below where two of their taxa meet, all their pairs meet there.
    const apart = height - shift > diameters[a] && height - shift > diameters[b];
    out[arcs[k]] = apart ? height : leastBetween(input, groups[a], groups[b], scratch);
  }
}

export interface MedianClaim {
  tree: GridTree;
  /** With the tree's denominator. */
  shift: ExactShift;
  plan: FlatPlan;
  partition: Partition;
}

/** Throws unless the claim holds. Gives the optimum, in weights times grid units. */
export function proveMedian(
  { forest, members, weights }: Sources,
  { tree, shift, plan, partition }: MedianClaim,
  control: Control,
): bigint {
  const taxa = taxonCount(forest);
  checkTree(tree, taxa);
  const supply = weights.map((weight) => weight * pairCount(taxa));
  ensureProven(hasMargins(plan.sources, plan, supply), 'a tree does not give its supply');
  const ceiling = new Ancestors(taxa).load({
    order: tree.order,
    heights: tree.wholes.map((whole, g) => whole + Math.sign(tree.parts[g])),
  });
  const orderOf = (i: number): Uint16Array | undefined =>
    i in members ? flatTree(forest, members[i]).order : undefined;
  const sinks = new Sinks(partition, ceiling, orderOf, control);
  const totalWeight = weights.reduce((a, b) => a + b);
  ensureProven(hasMargins(plan.sinks, plan, sinks.demands(totalWeight)), 'a sink does not get its demand');

  const input = new Ancestors(taxa);
  const heights = new Float64Array(plan.amounts.length);
  const scratch = new Int32Array(taxa);
  bySource(plan, members.length, (i, arcs) => {
    control.poll();
    const [whole, part] = input.load(flatTree(forest, members[i])).exactExcessOver(tree);
    const error = (whole - shift.wholes[i]) * tree.denominator - part - shift.remainders[i];
    ensureProven(error <= 0, 'it lies below a shifted input');
    ensureProven(error === 0, 'it does not touch every shifted input');
    measureArcs(input, whole, arcs, plan, sinks, heights, scratch);
  });
  const denominator = BigInt(tree.denominator);
  const primal =
    dot(supply, shift.wholes) * denominator + dot(supply, shift.remainders) + BigInt(totalWeight) * sumOverPairs(tree);
  const dual = dot(plan.amounts, heights);
  ensureProven(primal === dual * denominator, 'an arc with flow is not tight for all its pairs');
  return dual;
}
