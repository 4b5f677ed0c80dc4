// The summaries that are made from the clade table.
import { mostCredibleInput, SplitSearch } from '../../clades/credible.js';
import { expandSplits } from '../../clades/expand.js';
import { frequentClades } from '../../clades/frequent.js';
import { type Fraction, parseFraction } from '../../fraction.js';
import { wholeTree } from '../../trees/grid/grid-tree.js';
import type { FlatTree } from '../../trees/tree-set.js';
import type { MethodContext, Summariser } from './method.js';

/** `choose` gets the weight of the trees that have each clade. */
function byWeight(
  { clades }: MethodContext,
  choose: (held: Float64Array, weights: Float64Array) => FlatTree,
): Summariser {
  return (weightings) => weightings.map((weights) => ({ tree: wholeTree(choose(clades().weigh(weights), weights)) }));
}

export function majority(context: MethodContext): Summariser {
  const { num, den } = parseFraction(context.threshold ?? 0.5) as Fraction;
  return byWeight(context, (held) => {
    const floor = Math.min(held[0] - 1, Number((BigInt(held[0]) * num) / den));
    return frequentClades(context.clades(), held, floor, context.solver.control.poll);
  });
}

export const greedy = (context: MethodContext): Summariser => majority({ ...context, threshold: 0 });

export const mcc = (context: MethodContext): Summariser =>
  byWeight(context, (held, weights) => mostCredibleInput(context.clades(), held, weights));

export function hipstr(context: MethodContext): Summariser {
  const search = new SplitSearch(context.clades());
  return byWeight(context, (held, weights) => search.mostCredible(held, weights, context.solver.control.poll));
}

export function ccd0(context: MethodContext): Summariser {
  const further = expandSplits(context.clades(), context.solver.control);
  const search = new SplitSearch(context.clades());
  return byWeight(context, (held, weights) => search.mostCredible(held, weights, context.solver.control.poll, further));
}
