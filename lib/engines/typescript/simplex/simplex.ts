// The network simplex for a transportation problem whose profits are kept by column.
//
// Pivots search a short list of candidate arcs. A sweep over all columns adds the best arc of each
// source and of each sink to the list, or proves that no arc gains. Small sinks wait until the large
// ones are settled, for the reason that native/simplex/simplex.h gives.

import type { Context, Plan } from '../runtime/context.js';
import { bestValue, findValueAround, offerSink, scatter } from '../runtime/kernels.js';
import { Basis } from './basis.js';
import type { Columns } from './columns.js';
import { greedyPlan } from './greedy.js';

const BLOCK = 64;
const CANDIDATES_PER_NODE = 4;
/** A sink is large if it takes this share of a mean supply. */
const LARGE_SHARE = 1 / 16;

interface Candidate {
  source: number;
  sink: number;
  profit: number;
}

export class Simplex {
  basis: Basis;
  /** Whether any flow moved since the start or the last resume. */
  moved = false;
  private demand: Float64Array;
  private readonly leastLarge: number;
  private candidates: Candidate[] = [];

  /** Starts from a greedy flow. `guess` estimates the optimal source potentials. */
  constructor(
    private readonly columns: Columns,
    private readonly supply: Float64Array,
    demand: Float64Array,
    guess: Float64Array,
    private readonly context: Context,
  ) {
    this.demand = demand;
    this.leastLarge = (LARGE_SHARE * supply.reduce((a, b) => a + b)) / supply.length;
    this.basis = new Basis(supply.length, demand.length, greedyPlan(columns, supply, demand, guess, context), guess);
    this.sweep(guess, this.leastLarge, true);
  }

  /** Goes on after profits changed or sinks were added. `plan` is a feasible forest. */
  resume(sinks: number, plan: Plan, shift: Float64Array): void {
    this.demand = new Float64Array(sinks);
    this.moved = false;
    for (const arc of plan) {
      arc.profit = this.columns[arc.sink][arc.source];
      this.demand[arc.sink] += arc.amount;
    }
    this.candidates = this.candidates.filter(({ sink }) => this.demand[sink] >= this.leastLarge);
    for (const arc of this.candidates) arc.profit = this.columns[arc.sink][arc.source];
    this.basis = new Basis(this.supply.length, sinks, plan, shift);
  }

  shift(): Float64Array {
    const shift = new Float64Array(this.supply.length);
    for (let source = 0; source < shift.length; source++) shift[source] = this.basis.potential(source);
    return shift;
  }

  /** Sweeps and pivots until the basis is optimal. */
  solve(): void {
    let waiting = true;
    do {
      this.pivotOnCandidates();
      this.pruneCandidates();
      waiting &&= this.sweep(this.shift(), this.leastLarge, false);
    } while (waiting || this.sweep(this.shift(), 0, false));
  }

  /** When seeding, sinks are priced by `shift` rather than by the basis, and every best arc is listed. */
  private sweep(shift: Float64Array, leastDemand: number, seeding: boolean): boolean {
    const { columns, candidates, context, demand } = this;
    const sources = shift.length;
    const salt = ++context.statistics.sweeps * 40503;
    const floor = seeding ? Number.NEGATIVE_INFINITY : 0;
    const gains = new Float64Array(sources).fill(floor);
    const choices = new Int32Array(sources).fill(-1);
    const bestSource = new Int32Array(demand.length);
    const known = candidates.length;
    for (let sink = 0; sink < demand.length; sink++) {
      if (demand[sink] < leastDemand) continue;
      context.poll();
      const column = columns[sink];
      const best = bestValue(column, shift);
      const price = seeding ? best : this.basis.potential(sources + sink);
      if (best - price <= floor) continue;
      // Searching from scattered sources keeps tied sinks from all choosing the same one.
      const source = findValueAround(column, shift, scatter(sink + salt, sources), best);
      bestSource[sink] = source;
      candidates.push({ source, sink, profit: column[source] });
      offerSink(column, shift, price, sink, gains, choices);
    }
    for (let source = 0; source < sources; source++) {
      const sink = choices[source];
      if (sink >= 0 && bestSource[sink] !== source) candidates.push({ source, sink, profit: columns[sink][source] });
    }
    return candidates.length > known;
  }

  /** LEMON's block search: the best arc of the next block that has one. */
  private pivotOnCandidates(): void {
    const { candidates, basis, context } = this;
    for (let at = 0, idle = 0; idle < candidates.length; ) {
      const end = Math.min(candidates.length, at + BLOCK);
      let best: Candidate | undefined;
      let bestGain = 0;
      for (let k = at; k < end; k++) {
        const arc = candidates[k];
        const gain = basis.gain(arc.source, arc.sink, arc.profit);
        if (gain > bestGain) {
          bestGain = gain;
          best = arc;
        }
      }
      idle = best ? 0 : idle + end - at;
      at = end === candidates.length ? 0 : end;
      if (!best) continue;
      if (basis.pivot(best.source, best.sink, best.profit)) this.moved = true;
      if (++context.statistics.pivots % 64 === 0) context.poll();
    }
  }

  /** Keeps the half of a long list that is nearest to gaining. */
  private pruneCandidates(): void {
    if (this.candidates.length <= CANDIDATES_PER_NODE * (this.supply.length + this.demand.length)) return;
    const gains = Float64Array.from(this.candidates, (arc) => this.basis.gain(arc.source, arc.sink, arc.profit));
    const middle = gains.slice().sort()[gains.length >> 1];
    this.candidates = this.candidates.filter((_, k) => gains[k] > middle || (gains[k] === middle && k % 2 === 1));
  }
}
