// The runs of one file, and which of their trees are kept.

import type { Place } from '../errors.js';
import { failure, plural } from '../errors.js';
import type { Fraction } from '../fraction.js';
import { parseFraction } from '../fraction.js';
import type { Run } from '../trees/raw.js';
import type { Heading } from './text/heading.js';

/** Trees to drop from the start of a run: a count, or a share such as "10%", rounded down. */
export type Burnin = number | `${number}%`;

export interface RunOptions {
  /**
   * For every run, or a list with one value a run, or `auto` to find each from its traces. A file holds several runs if its
   * replicate changes or its states restart.
   */
  burnin?: Burnin | readonly Burnin[] | 'auto';
  /** Drops the trees whose MCMC state is below this. */
  burninStates?: number;
  /** Keeps one tree in this many, starting with the first after the burn-in. */
  thin?: number;
}

/** Whether the trees of a file must be counted before they are read. */
export const needsCount = ({ burnin }: RunOptions): boolean =>
  burnin !== 'auto' && [burnin].flat().some((one) => typeof one === 'string');

function shareOf(burnin: `${number}%`, count: number): number {
  const { num, den } = parseFraction(burnin.slice(0, -1)) as Fraction;
  return Number((num * BigInt(count)) / (den * 100n));
}

/** `place` counts from the start of the run. */
export const isKept = (place: number, { burnin }: Run, thin = 1): boolean =>
  place >= burnin && (place - burnin) % thin === 0;

export class RunSplitter {
  readonly runs: Run[] = [];
  /** By replicate: its latest run, and that run's last state. */
  private readonly latest = new Map<string | undefined, { index: number; state?: number }>();

  /** `first` is the number of runs in earlier files. `counted` has this file's runs, from a pass that kept no tree. */
  constructor(
    private readonly options: RunOptions,
    private readonly file: number,
    private readonly first: number,
    private readonly counted?: Run[],
  ) {}

  /** Counts the next tree. Gives the number of its run among those of all files, or -1 if it is dropped. */
  admit({ state, replicate }: Heading, place: () => Place): number {
    const { runs, options } = this;
    let own = this.latest.get(replicate);
    if (!own || (state as number) < (own.state as number)) {
      this.latest.set(replicate, (own = { index: runs.length }));
      runs.push({ file: this.file, trees: 0, burnin: this.burninOf(own.index), isChain: false });
    }
    const run = runs[own.index];
    own.state = state;
    run.isChain ||= state !== undefined && run.trees > 0;
    if (options.burninStates !== undefined && state === undefined) {
      const cause =
        'this tree has no state number, such as STATE_1000 or gen.1000. Use --burnin in place of --burnin-states.';
      throw failure('NO_TREES', cause, place());
    }
    if ((state as number) < (options.burninStates as number)) run.burnin++;
    // An automatic burn-in needs every tree, so thinning then waits too.
    return isKept(run.trees++, run, options.burnin === 'auto' ? 1 : options.thin) ? this.first + own.index : -1;
  }

  private burninOf(index: number): number {
    const { burnin = 0 } = this.options;
    if (burnin === 'auto') return 0;
    // A list of the wrong length is refused once all runs are known.
    const own = typeof burnin === 'object' ? (burnin[burnin.length > 1 ? this.first + index : 0] ?? 0) : burnin;
    return typeof own === 'number' ? own : shareOf(own, this.counted?.[index]?.trees ?? 0);
  }
}

/** For a pass that only counts. */
export const KEEP_NONE: RunOptions = { burnin: Number.POSITIVE_INFINITY };

/** Refuses a burn-in that leaves nothing of one of a file's runs. */
export function checkBurnin(runs: Run[], { burninStates }: RunOptions, place: Place): void {
  const empty = runs.findIndex(({ burnin, trees }) => burnin >= trees);
  if (empty < 0) return;
  const { burnin, trees } = runs[empty];
  const flag = burninStates === undefined ? '--burnin' : '--burnin-states';
  const remedy = trees === 1 ? `It counts within each run of each file: leave out ${flag}.` : `Use a smaller ${flag}.`;
  const size = burninStates === undefined ? burnin : plural(burninStates, 'state');
  const run = runs.length > 1 ? ` of run ${empty + 1}` : '';
  throw failure('NO_TREES', `a burn-in of ${size} leaves none of the ${plural(trees, 'tree')}${run}. ${remedy}`, place);
}
