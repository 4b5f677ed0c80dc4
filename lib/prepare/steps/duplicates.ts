// Several leaves of one species in a tree. Those that go are pruned as in select.ts.

import { plural } from '../../errors.js';
import { forEachTree, type RawTree, type Steps } from '../../trees/raw.js';
import { Forks } from '../../trees/walks/forks.js';
import { reroots } from '../options.js';
import type { Preparation } from '../preparation.js';
import { prune } from './select.js';

/** Whether the leaves at these places are all those on one side of a branch. */
function isClade(places: number[], size: number, forks: Forks, unrooted: boolean): boolean {
  const spans = (from: number, to: number): boolean => {
    const fork = from < to && forks.ancestor(from, to);
    return fork === false || (forks.first[fork] === from && forks.last[fork] === to);
  };
  const [from, to] = [places[0], places[places.length - 1]];
  if (to - from + 1 === places.length && spans(from, to)) return true;
  if (!unrooted) return false;
  const taken = new Set(places);
  const rest = Array.from({ length: size }, (_, p) => p).filter((p) => !taken.has(p));
  return isClade(rest, size, forks, false);
}

/** Keeps the copy nearest the root where the copies form a clade, and otherwise none. */
export function* pruneDuplicates({ raw, options, inferred }: Preparation): Steps<void> {
  if (!raw.faults.duplicate || options.duplicates !== 'prune') return;
  const unrooted = reroots(options) || Boolean(inferred.unrooted);
  const counts = { merged: 0, removed: 0 };
  yield* forEachTree(raw, (tree: RawTree, chunk, k) => {
    const size = tree.order.length;
    const copies = new Map<number, number[]>();
    for (const [p, taxon] of tree.order.entries()) copies.get(taxon)?.push(p) ?? copies.set(taxon, [p]);
    if (copies.size === size) return;
    const forks = new Forks(size).load(tree.levels, size);
    const kept = new Uint8Array(size);
    for (const places of copies.values()) {
      const isOne = places.length === 1 || isClade(places, size, forks, unrooted);
      if (isOne) kept[places.reduce((p, q) => (tree.leaves[q] < tree.leaves[p] ? q : p))] = 1;
      if (places.length > 1) counts[isOne ? 'merged' : 'removed']++;
    }
    prune(chunk, k, (p) => kept[p]);
  });
  const message =
    `kept one leaf for ${plural(counts.merged, 'group')} of copies that form a clade, and left out ` +
    `${plural(counts.removed, 'group')} of copies that do not.`;
  raw.notices.push({ code: 'NAMES', message });
}
