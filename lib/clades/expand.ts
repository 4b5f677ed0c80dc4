// For CCD0 (Berling and others, 2025): every two observed clades that partition a third.

import { type Control, checkMemory } from '../control.js';
import { failure } from '../errors.js';
import { LIMITS } from '../limits.js';
import { groupBy } from '../trees/walks/group.js';
import { LANES } from './keys.js';
import type { CladeTable } from './table.js';

/** Each clade's taxon that is in the fewest clades. One part of any split has it, so only those need be tried. */
function rarestTaxa(table: CladeTable): Uint16Array {
  const { taxa, count } = table;
  const uses = new Float64Array(taxa);
  for (let clade = taxa; clade < count; clade += 1 + (count >> 14))
    for (const taxon of table.members(clade)) uses[taxon]++;
  const ranks = new Uint16Array(taxa);
  for (const [rank, taxon] of Array.from(uses.keys())
    .sort((a, b) => uses[a] - uses[b])
    .entries())
    ranks[taxon] = rank;
  const rarest = new Uint16Array(count);
  rarest.set(ranks);
  for (let clade = taxa; clade < count; clade++) {
    const members = table.members(clade);
    let least = taxa;
    for (let k = 0; k < members.length; k++) least = Math.min(least, ranks[members[k]]);
    rarest[clade] = least;
  }
  return rarest;
}

/** The first place from `from` on whose key, with `key`, is in the filter, or `to`. */
function nextHit(filter: Int32Array, lane: Int32Array, key: number, from: number, to: number): number {
  const mask = filter.length - 1;
  let at = from;
  for (; at < to; at++) {
    const other = lane[at] ^ key;
    const bits = (1 << (other >>> 27)) | (1 << (other >>> 22));
    if ((filter[other & mask] & bits) === bits) break;
  }
  return at;
}

/** As forks. */
export function expandSplits(table: CladeTable, control: Control): Int32Array {
  const { taxa, count, keys, sizes } = table;
  const rarest = rarestTaxa(table);
  // Clades by that taxon, and then by size.
  const bySize = groupBy(count, taxa + 1, sizes).items;
  const { offsets: starts, items } = groupBy(
    count,
    taxa,
    bySize.map((clade) => rarest[clade]),
  );
  const clades = items.map((at) => bySize[at]);
  const pairs = starts.subarray(0, taxa).reduce((sum, start, rank) => sum + (starts[rank + 1] - start) ** 2 / 2, 0);
  if (pairs > LIMITS.cladePairs) {
    const cause = `the trees share so few clades that ccd0 would try ${pairs.toPrecision(2)} pairs of them, and its limit is ${LIMITS.cladePairs.toPrecision(1)}.`;
    throw failure('LIMIT_EXCEEDED', `${cause} Use --method hipstr, or fewer trees (--thin).`);
  }
  // Two bits for each clade, in few enough words to stay in the cache, rule out nearly all pairs.
  const filter = new Int32Array(2 ** Math.min(22, Math.ceil(Math.log2(count / 2))));
  const lane = clades.map((clade) => keys[LANES * clade + 1]);
  for (const key of lane) filter[key & (filter.length - 1)] |= (1 << (key >>> 27)) | (1 << (key >>> 22));

  const found: number[] = [];

  for (let at = 0, smaller = 0; at < count; at++) {
    const clade = clades[at];
    const start = starts[rarest[clade]];
    if (at === start || sizes[clades[at - 1]] < sizes[clade]) smaller = at;
    if (at % 256 === 0) control.poll();

    for (let hit = start; (hit = nextHit(filter, lane, lane[at], hit, smaller)) < smaller; hit++) {
      const [whole, part] = [LANES * clade, LANES * clades[hit]];
      const rest = table.find(
        keys[whole] ^ keys[part],
        lane[at] ^ lane[hit],
        keys[whole + 2] ^ keys[part + 2],
        keys[whole + 3] ^ keys[part + 3],
      );
      if (rest >= 0 && sizes[rest] + sizes[clades[hit]] === sizes[clade]) found.push(clades[hit], rest, clade);
    }

    checkMemory(20 * found.length, { maxBytes: Math.min(control.maxBytes, 1e9), heldBytes: () => 0 });
  }
  return new Int32Array(found);
}
