// Majority rule, and its greedy extension.
import type { FlatTree } from '../trees/tree-set.js';
import { Nesting } from './nesting.js';
import type { CladeSet } from './set.js';

/** The clades that weigh more than `floor`, by falling weight, each if it fits those before it. */
export function frequentClades(table: CladeSet, held: Float64Array, floor: number, poll: () => void): FlatTree {
  const nesting = new Nesting(table.taxa);
  // Band by band, so that the many rare clades which cannot fit are never sorted.
  for (let upper = held[0]; upper > floor && !nesting.isResolved(); ) {
    const lower = Math.max(floor, Math.floor(upper / 2));
    const band: number[] = [];
    for (let clade = table.taxa; clade < held.length; clade++) {
      if (clade % 4096 === 0) poll();
      if (held[clade] > lower && held[clade] <= upper && nesting.placeOf(table.members(clade)) >= 0) band.push(clade);
    }
    for (const clade of band.sort((a, b) => held[b] - held[a] || table.tag(a) - table.tag(b)))
      nesting.add(table.members(clade));
    upper = lower;
  }
  return nesting.tree();
}
