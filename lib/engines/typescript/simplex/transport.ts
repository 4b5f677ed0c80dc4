// A transportation problem whose profits are all given: the case of points.
import type { OptimalSet, TransportProblem } from '../../engine.js';
import type { Context, Plan } from '../runtime/context.js';
import { lowerRow } from '../runtime/kernels.js';
import type { Columns } from './columns.js';
import { optimalSet } from './optimal-set.js';
import { Simplex } from './simplex.js';

/** Each source's best profit once every column is centred, which does not depend on where the origin lies. */
function startingShift(columns: Columns, sources: number): Float64Array {
  const shift = new Float64Array(sources).fill(Number.POSITIVE_INFINITY);
  for (const column of columns) lowerRow(shift, column, Math.floor(column.reduce((a, b) => a + b) / sources), -1);
  return shift.map((value) => -value);
}

export function solveTransport(
  { profits, supply, demand }: TransportProblem,
  context: Context,
): { plan: Plan; set: OptimalSet } {
  const sources = supply.length;
  context.reserve(400 * (sources + demand.length));
  const columns = Array.from(demand, (_, sink) => profits.subarray(sink * sources, (sink + 1) * sources));
  const simplex = new Simplex(columns, supply, demand, startingShift(columns, sources), context);
  simplex.solve();
  const plan = simplex.basis.plan();
  return { plan, set: optimalSet(columns, demand, plan, simplex.shift(), context) };
}
