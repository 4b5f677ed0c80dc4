// The trees of greatest clade credibility: among the inputs, or among all that can be built from their splits.

import type { Control } from '../control.js';
import type { FlatTree } from '../trees/tree-set.js';
import { groupBy } from '../trees/walks/group.js';
import { ObservedForks } from './forks.js';
import { Nesting } from './nesting.js';
import type { CladeTable } from './table.js';

/** Each clade's log share as a whole number, so that sums are exact and no order of adding can break a tie. */
function scoresOf(table: CladeTable, held: Float64Array): Float64Array {
  const scale = 2 ** Math.floor(47 - Math.log2(table.taxa));
  const scores = new Float64Array(held.length);
  for (let clade = 0; clade < held.length; clade++) scores[clade] = Math.round(scale * Math.log(held[clade] / held[0]));
  return scores;
}

function treeOf(table: CladeTable, clades: Iterable<number>): FlatTree {
  const nesting = new Nesting(table.taxa);
  for (const clade of clades) nesting.add(table.members(clade));
  return nesting.tree();
}

/** Undefined if a clade is in no input. */
export function logCredibility(clades: Int32Array, held: Float64Array): number | undefined {
  const logs = Float64Array.from(clades, (clade) => Math.log((held[clade] ?? 0) / held[0])).sort();
  return Number.isFinite(logs[0]) ? logs.reduce((a, b) => a + b) : undefined;
}

export function mostCredibleInput(
  table: CladeTable,
  held: Float64Array,
  weights: Float64Array,
): { input: number; tree: FlatTree } {
  const scores = scoresOf(table, held);
  const cladesIn = (tree: number): Int32Array => table.cladeOf.subarray(table.offsets[tree], table.offsets[tree + 1]);
  const tagOf = (tree: number): number => cladesIn(tree).reduce((sum, clade) => sum + table.tag(clade), 0);
  let best = { tree: -1, score: Number.NEGATIVE_INFINITY, tag: 0 };
  for (let tree = 0; tree < table.trees; tree++) {
    const clades = cladesIn(tree);
    let score = 0;
    for (let k = 0; k < clades.length; k++) score += scores[clades[k]];
    if (weights[tree] === 0 || score < best.score) continue;
    const tag = tagOf(tree);
    if (score > best.score || tag < best.tag) best = { tree, score, tag };
  }
  return { input: best.tree, tree: treeOf(table, cladesIn(best.tree)) };
}

/** Ways to split a clade beyond those in the trees: clade C has the pairs of `parts` from offsets[C] up to offsets[C + 1]. */
export interface FurtherSplits {
  offsets: Int32Array;
  parts: Int32Array;
}

/** S(C) = log f(C) + the best sum of S over the children of a split of C. */
class SplitSearch {
  /** By clade: its own score, and once it is finished that of its best subtree. Leaves have 0. */
  private readonly scores: Float64Array;
  /** By clade: the fork, or the complement of the further split, that gave the best. */
  private readonly choice: Int32Array;

  constructor(
    private readonly table: CladeTable,
    held: Float64Array,
    private readonly observed: ObservedForks,
    private readonly further: FurtherSplits | undefined,
  ) {
    this.scores = scoresOf(table, held);
    this.choice = new Int32Array(table.count);
  }

  /** After all smaller clades. Of equal splits it takes that of the least tag. */
  finish(clade: number): void {
    const { scores, further } = this;
    const { last, forks } = this.observed;
    let best = Number.NEGATIVE_INFINITY;
    let choice = 0;
    for (let fork = last[clade]; fork !== 0; fork = forks[fork + 2]) {
      let sum = scores[forks[fork + 1]];
      let part = forks[fork];
      for (; part < 0; part = forks[~part + 1]) sum += scores[forks[~part]];
      sum += scores[part];
      if (sum < best || (sum === best && choice !== 0 && this.tagOf(fork) > this.tagOf(choice))) continue;
      best = sum;
      choice = fork;
    }
    for (let split = further?.offsets[clade] ?? 0; further && split < further.offsets[clade + 1]; split += 2) {
      const sum = scores[further.parts[split]] + scores[further.parts[split + 1]];
      if (sum < best || (sum === best && choice !== 0 && this.tagOf(~split) >= this.tagOf(choice))) continue;
      best = sum;
      choice = ~split;
    }
    scores[clade] += best;
    this.choice[clade] = choice;
  }

  chosenClades(root: number): number[] {
    const chosen = [root];
    for (const clade of chosen) for (const part of this.partsOf(this.choice[clade])) chosen.push(part);
    return chosen;
  }

  private tagOf(choice: number): number {
    return this.partsOf(choice).reduce((sum, part) => sum + this.table.tag(part), 0);
  }

  /** Those that are no leaves. */
  private partsOf(choice: number): number[] {
    const [{ forks }, further] = [this.observed, this.further?.parts as Int32Array];
    const parts = choice < 0 ? [further[~choice], further[~choice + 1]] : [forks[choice + 1], forks[choice]];
    while (parts[parts.length - 1] < 0) {
      const rest = ~(parts.pop() as number);
      parts.push(forks[rest], forks[rest + 1]);
    }
    return parts.filter((part) => part >= this.table.taxa);
  }
}

export function mostCredibleTree(
  table: CladeTable,
  held: Float64Array,
  weights: Float64Array,
  control: Control,
  further?: FurtherSplits,
): FlatTree {
  const search = new SplitSearch(table, held, new ObservedForks(table, weights, control), further);
  const { items } = groupBy(table.count, table.taxa + 1, table.sizes);
  for (let at = table.taxa; at < items.length; at++) {
    if (at % 4096 === 0) control.poll();
    search.finish(items[at]);
  }
  return treeOf(table, search.chosenClades(items[items.length - 1]));
}
