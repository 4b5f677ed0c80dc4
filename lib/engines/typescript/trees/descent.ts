// Steers the rounds on fresh blocks, with momentum once they crawl. native/trees/descent.h gives the reason.
import type { Plan } from '../runtime/context.js';

export const PLAIN_ROUNDS = 3;
const MOST_ROUNDS = 5000;
const SETTLED = 0.02;

export class Descent {
  private readonly bounds: number[] = [];
  private best: Float64Array = new Float64Array(0);
  private streak = 0;

  /** Takes a round's optimal flow and shift, and gives the next round's shift. */
  next(plan: Plan, shift: Float64Array): Float64Array {
    const { bounds, best, streak } = this;
    const bound = plan.reduce((sum, arc) => sum + arc.amount * arc.profit, 0);
    const overshot = streak > 1 && bound >= bounds[bounds.length - 1];
    bounds.push(overshot ? bounds[bounds.length - 1] : bound);
    if (overshot) {
      this.streak = 0;
      return best;
    }
    if (bounds.length >= PLAIN_ROUNDS) this.streak++;
    this.best = shift;
    if (streak === 0) return shift;
    return shift.map(
      (value, i) => value + Math.round((streak / (streak + 3)) * (value - best[i] - (shift[0] - best[0]))),
    );
  }

  /** Whether the last third of the rounds brought too small a part of the whole fall to go on. */
  hasSettled(): boolean {
    const { bounds } = this;
    const rounds = bounds.length;
    if (rounds < PLAIN_ROUNDS) return false;
    const recent = bounds[rounds - 1 - Math.floor(rounds / 3)] - bounds[rounds - 1];
    return rounds >= MOST_ROUNDS || recent <= SETTLED * (bounds[0] - bounds[rounds - 1]);
  }
}
