// Drops the climb from the start of each run, and then thins. The reader does both where the burn-in is given.

import { isKept } from '../../formats/runs.js';
import type { RawTrees, Steps } from '../../trees/raw.js';
import { keepTrees } from '../../trees/raw.js';
import { autocorrelation, burninOf } from '../chains/series.js';
import { TRACES, tracesOf } from '../chains/traces.js';
import type { Preparation } from '../preparation.js';

/** No shorter run shows a level. */
const LEAST_TREES = 8;
/** Trees without state numbers are taken for a chain if there are this many, and each is this much like the one before. */
const [LEAST_UNNUMBERED, LEAST_CORRELATION] = [50, 0.3];

/** For trees that were all read. With `guess`, runs without state numbers may prove to be chains. Gives each run's burn-in. */
export function* dropClimbs(raw: RawTrees, thin: number | undefined, guess: boolean): Steps<number[]> {
  const isWorthIt = guess || raw.runs.some(({ isChain }) => isChain);
  for (const [r, traces] of (isWorthIt ? yield* tracesOf(raw) : []).entries()) {
    const [run, all] = [raw.runs[r], TRACES.map((name) => traces[name])];
    const isCorrelated = (trace: Float64Array): boolean =>
      autocorrelation(trace.subarray(trace.length >> 1)) > LEAST_CORRELATION ||
      autocorrelation(trace) > 2 * LEAST_CORRELATION;
    const isChain = run.isChain || (guess && run.trees >= LEAST_UNNUMBERED && all.some(isCorrelated));
    if (isChain && run.trees >= LEAST_TREES) run.burnin = burninOf(all);
  }
  const places = new Float64Array(raw.runs.length);
  if ((thin ?? 1) > 1 || raw.runs.some(({ burnin }) => burnin > 0))
    keepTrees(raw, ({ runs }, k) => isKept(places[runs[k]]++, raw.runs[runs[k]], thin));
  return raw.runs.map(({ burnin }) => burnin);
}

export function* findBurnin({ raw, options }: Preparation): Steps<void> {
  if (options.burnin !== 'auto') return;
  const found = yield* dropClimbs(raw, options.thin, true);
  const message = found.some(Boolean)
    ? `the traces ask for --burnin ${found}.`
    : 'no run starts far from where it settles, or the trees are no chain, so --burnin auto dropped nothing.';
  raw.notices.push({ code: 'BURNIN_HINT', message });
}
