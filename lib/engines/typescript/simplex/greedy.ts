// The first flow of the simplex.

import type { Context, Plan } from '../runtime/context.js';
import { bestValue, findValue } from '../runtime/kernels.js';
import type { Columns } from './columns.js';

/** A sink that needs more sources than this sorts them instead of searching once for each. */
const SEARCHES_PER_SORT = 24;

/**
 * Fills the sinks, smallest first, from the sources that are best at `guess` and not yet empty.
 * Each arc empties its source or fills its sink, so the plan is a forest.
 */
export function greedyPlan(
  columns: Columns,
  supply: Float64Array,
  demand: Float64Array,
  guess: Float64Array,
  context: Context,
): Plan {
  const left = supply.slice();
  const shift = guess.slice();
  const meanSupply = supply.reduce((a, b) => a + b) / supply.length;
  const plan: Plan = [];
  for (const sink of Array.from(demand.keys()).sort((a, b) => demand[a] - demand[b])) {
    context.poll();
    const column = columns[sink];
    let wanted = demand[sink];
    const draw = (source: number): void => {
      const amount = Math.min(wanted, left[source]);
      plan.push({ source, sink, profit: column[source], amount });
      wanted -= amount;
      left[source] -= amount;
      if (left[source] === 0) shift[source] = Number.POSITIVE_INFINITY;
    };
    for (
      let searches = 0;
      wanted > 0 && wanted < SEARCHES_PER_SORT * meanSupply && searches < 2 * SEARCHES_PER_SORT;
      searches++
    ) {
      draw(findValue(column, shift, 0, bestValue(column, shift)));
    }
    if (wanted === 0) continue;
    const ranking: number[] = [];
    for (let source = 0; source < left.length; source++) if (left[source] > 0) ranking.push(source);
    ranking.sort((a, b) => shift[a] - column[a] - (shift[b] - column[b]));
    for (let k = 0; wanted > 0; k++) draw(ranking[k]);
  }
  return plan;
}
