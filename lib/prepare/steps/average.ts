// Turns a tree with several leaves of a species into one with a leaf for each, by average linkage on the mean depth at
// which two species' leaves meet. Copies that form a clade change nothing else. A species stands at its leaves' mean age,
// and such a tree loses its annotations.

import { checkMemory } from '../../control.js';
import { plural } from '../../errors.js';
import type { RawTree, Steps } from '../../trees/raw.js';
import { forEachTree, measure } from '../../trees/raw.js';
import { rootAtMidpoint } from '../../trees/walks/rooting.js';
import { reroots } from '../options.js';
import type { Preparation } from '../preparation.js';

/** Depths that differ by no more than this share of the tree's height are one fork's. */
const ROUNDING = 1e-12;

/** [species][species]: the mean depth of the common ancestor of their leaves. `numbers` is by place. */
function meanDepths({ gaps }: RawTree, numbers: number[], copies: Float64Array): Float64Array {
  const count = copies.length;
  const depths = new Float64Array(count * count);
  for (let p = 0; p < numbers.length; p++) {
    for (let q = p + 1, depth = gaps[p]; q < numbers.length; depth = Math.min(depth, gaps[q++])) {
      const [a, b] = [numbers[p], numbers[q]];
      depths[a * count + b] = depths[b * count + a] += depth / (copies[a] * copies[b]);
    }
  }
  return depths;
}

/** Joins mutual nearest neighbours. Gives each species' successor in the order of the leaves, and the depth between them. */
function link(depths: Float64Array, count: number, tie: number): { next: Int32Array; joins: Float64Array } {
  const [next, joins] = [new Int32Array(count), new Float64Array(count)];
  const [tails, sizes] = [next.map((_, a) => a), new Float64Array(count).fill(1)];
  for (let chain = [0], left = count; left > 1; ) {
    const a = chain[chain.length - 1];
    let b = chain.at(-2) ?? -1;
    for (let c = 0; c < count; c++)
      if (c !== a && sizes[c] > 0 && (b < 0 || depths[a * count + c] > depths[a * count + b] + tie)) b = c;
    if (b !== chain.at(-2)) {
      chain.push(b);
      continue;
    }
    const [kept, gone] = [Math.min(a, b), Math.max(a, b)];
    [next[tails[kept]], joins[tails[kept]], tails[kept]] = [gone, depths[a * count + b], tails[gone]];
    for (let c = 0; c < count; c++)
      depths[kept * count + c] = depths[c * count + kept] =
        (sizes[a] * depths[a * count + c] + sizes[b] * depths[b * count + c]) / (sizes[a] + sizes[b]);
    [sizes[kept], sizes[gone]] = [sizes[a] + sizes[b], 0];
    chain = chain.length > 2 ? chain.slice(0, -2) : [0];
    left--;
  }
  return { next, joins };
}

/** In place. Gives the mean depth of the deepest species, before the root moves down to their common ancestor. */
function average(tree: RawTree, species: number[]): number {
  const places = new Map(species.map((taxon, a) => [taxon, a]));
  const numbers = Array.from(tree.order, (taxon) => places.get(taxon) as number);
  const count = species.length;
  const [copies, ends] = [new Float64Array(count), new Float64Array(count)];
  for (const a of numbers) copies[a]++;
  for (const [p, a] of numbers.entries()) ends[a] += tree.leaves[p] / copies[a];
  const tie = ROUNDING * measure(tree.leaves).height;
  const { next, joins } = link(meanDepths(tree, numbers, copies), count, tie);
  for (let p = 0, a = 0; p < count; p++, a = next[a])
    [tree.order[p], tree.leaves[p], tree.gaps[p]] = [species[a], ends[a], joins[a]];
  const ranked = Array.from({ length: count - 1 }, (_, g) => g).sort((g, h) => tree.gaps[g] - tree.gaps[h]);
  const root = tree.gaps[ranked[0]];
  let [rank, depth] = [0, root];
  for (const g of ranked) {
    if (tree.gaps[g] > depth + tie) [rank, depth] = [rank + 1, tree.gaps[g]];
    [tree.levels[g], tree.gaps[g]] = [rank, depth - root];
  }
  for (let p = 0; p < count; p++)
    tree.leaves[p] = Math.max(tree.leaves[p] - root, tree.gaps[p - 1] ?? 0, p < count - 1 ? tree.gaps[p] : 0);
  for (const values of tree.annotations) values.fill(Number.NaN);
  return measure(ends).height;
}

export function* averageDuplicates({ raw, options, inferred, solver }: Preparation): Steps<void> {
  if (!raw.faults.duplicate || options.duplicates !== 'average') return;
  const { control } = solver();
  let changed = 0;
  yield* forEachTree(raw, (tree, chunk, k) => {
    const species = [...new Set(tree.order)].sort((a, b) => (raw.names[a] < raw.names[b] ? -1 : 1));
    if (species.length === tree.order.length) return;
    checkMemory(8 * species.length ** 2, control);
    changed++;
    // The root as written must play no part.
    if (reroots(options) || inferred.unrooted) rootAtMidpoint(tree);
    const lift = species.length > 1 ? measure(tree.leaves).height - average(tree, species) : 0;
    if (chunk.lifts) chunk.lifts[k] += Math.max(0, lift);
    chunk.sizes[k] = species.length > 1 ? species.length : 0;
  });
  const message =
    `${plural(changed, 'tree has', 'trees have')} several leaves of a species, and became trees of species by their mean distances. ` +
    'Support is the share of those trees.';
  raw.notices.push({ code: 'NAMES', message });
}
