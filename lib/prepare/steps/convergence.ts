// Changes no tree. It records the traces of the runs that are chains, and says if they have not converged.

import type { Steps } from '../../trees/raw.js';
import type { Chain } from '../../trees/tree-set.js';
import { drifts, effectiveSize, scaleReduction } from '../chains/series.js';
import { TRACES, tracesOf } from '../chains/traces.js';
import type { Preparation } from '../preparation.js';

/** Fewer trees say nothing of a chain. */
const LEAST_TREES = 20;
const WANTED_SIZE = 200;
const MOST_REDUCTION = 1.1;
const WORDS = { height: 'root height', length: 'tree length', topology: 'topology' };

export function* checkChains(state: Preparation): Steps<void> {
  const { raw } = state;
  if (!raw.runs.some(({ isChain, trees }) => isChain && trees >= LEAST_TREES)) return;
  const chains = (yield* tracesOf(raw)).flatMap((traces, r): Chain | [] => {
    const { isChain, file, burnin } = raw.runs[r];
    if (!isChain || traces.numbers.length < LEAST_TREES) return [];
    const [height, length, topology] = TRACES.map((name) => effectiveSize(traces[name]));
    const name = raw.files[file].file;
    return {
      run: r + 1,
      ...(name && { file: name }),
      burnin,
      trees: traces.numbers.length,
      effectiveSize: { height, length, topology },
      traces,
    };
  });
  state.chains = chains;
  const note = (message: string): unknown => raw.notices.push({ code: 'CONVERGENCE', message });
  const inRun = ({ run }: Chain): string => (raw.runs.length > 1 ? ` in run ${run}` : '');
  const each = chains.flatMap((chain) =>
    TRACES.map((name) => ({ chain, name, size: chain.effectiveSize[name] ?? Number.POSITIVE_INFINITY })),
  );
  const drifting = each.find(({ chain, name }) => drifts(chain.traces[name]));
  if (drifting)
    note(
      `the ${WORDS[drifting.name]} of the kept trees still drifts${inRun(drifting.chain)}. Use a longer burn-in, or run the chain longer.`,
    );
  const [least] = each.toSorted((a, b) => a.size - b.size);
  if (least?.size < WANTED_SIZE)
    note(
      `the effective sample size of the ${WORDS[least.name]} is ${Math.floor(least.size)}${inRun(least.chain)}, which is under ${WANTED_SIZE}. Run the chain longer, or keep more trees.`,
    );
  const apart = TRACES.filter(
    (name) => chains.length > 1 && scaleReduction(chains.map(({ traces }) => traces[name])) > MOST_REDUCTION,
  );
  if (apart.length > 0)
    note(
      `the runs disagree in ${apart.map((name) => WORDS[name]).join(' and ')}. Run them longer; "tropical-median compare" shows how far their clades differ.`,
    );
}
