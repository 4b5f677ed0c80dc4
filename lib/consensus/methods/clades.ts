// The summaries that are made from the clade table.
import { mostCredibleInput, SplitSearch } from '../../clades/credible.js';
import { expandSplits } from '../../clades/expand.js';
import { frequentClades } from '../../clades/frequent.js';
import { type Fraction, parseFraction } from '../../fraction.js';
import { wholeTree } from '../../trees/grid/grid-tree.js';
import type { FlatTree } from '../../trees/tree-set.js';
import type { Job, Summariser } from './method.js';

/** `choose` gets the weight of the trees that have each clade. */
function byWeight({ clades }: Job, choose: (held: Float64Array, weights: Float64Array) => FlatTree): Summariser {
  return (weightings) => weightings.map((weights) => ({ tree: wholeTree(choose(clades().weigh(weights), weights)) }));
}

export function majority(job: Job): Summariser {
  const { num, den } = parseFraction(job.threshold ?? 0.5) as Fraction;
  return byWeight(job, (held) => {
    const floor = Math.min(held[0] - 1, Number((BigInt(held[0]) * num) / den));
    return frequentClades(job.clades(), held, floor, job.solver.control.poll);
  });
}

export const greedy = (job: Job): Summariser => majority({ ...job, threshold: 0 });

export const mcc = (job: Job): Summariser =>
  byWeight(job, (held, weights) => mostCredibleInput(job.clades(), held, weights));

export function hipstr(job: Job): Summariser {
  const search = new SplitSearch(job.clades());
  return byWeight(job, (held, weights) => search.mostCredible(held, weights, job.solver.control.poll));
}

export function ccd0(job: Job): Summariser {
  const further = expandSplits(job.clades(), job.solver.control);
  const search = new SplitSearch(job.clades());
  return byWeight(job, (held, weights) => search.mostCredible(held, weights, job.solver.control.poll, further));
}
