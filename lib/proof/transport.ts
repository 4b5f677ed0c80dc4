// The proof for a problem whose profits are all given.
import type { Solution, TransportProblem } from '../engines/engine.js';
import { dot } from '../fraction.js';
import { ensureProven, hasMargins } from './verdict.js';

export interface TransportProof {
  /** Each sink's best profit less the set's shift. */
  prices: Float64Array;
  /** The class of the sources that supply each sink. */
  sinkClass: Int32Array;
  value: bigint;
}

export function proveTransport({ profits, supply, demand }: TransportProblem, { plan, set }: Solution): TransportProof {
  ensureProven(
    hasMargins(plan.sources, plan, supply.slice()) && hasMargins(plan.sinks, plan, demand.slice()),
    'the flow has the wrong margins',
  );
  const { shift } = set;
  ensureProven(
    shift.length === supply.length && shift.every((value) => Number.isSafeInteger(2 * value) && value % 1 === 0),
    'the potentials are not whole numbers',
  );
  const prices = demand.map((_, sink) => {
    let best = Number.NEGATIVE_INFINITY;
    for (let i = 0, at = sink * shift.length; i < shift.length; i++, at++)
      if (profits[at] - shift[i] > best) best = profits[at] - shift[i];
    return best;
  });
  const sinkClass = new Int32Array(prices.length);
  // With the margins right, the two values are equal exactly when every arc with flow is tight.
  const tight = plan.sinks.every((sink, k) => {
    const source = plan.sources[k];
    sinkClass[sink] = set.classOf[source];
    return profits[sink * shift.length + source] - shift[source] === prices[sink];
  });
  ensureProven(tight, 'the primal and dual values differ');
  return { prices, sinkClass, value: dot(supply, shift) + dot(demand, prices) };
}
