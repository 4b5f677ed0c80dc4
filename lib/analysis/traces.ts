// The distances of each run in sample order, and the burn-in that they suggest.
import type { InputTree } from '../consensus/describe/outliers.js';

export interface Trace {
  name: string;
  /** Each tree's number in its file. */
  numbers: number[];
  distances: number[];
}

/** More files than this are genes, not runs. */
const MOST_RUNS = 16;
const LEAST_TREES = 20;
/** In median absolute deviations: 3.5 standard deviations of normal data. */
const FAR = 5.2;

export function tracesOf(inputs: readonly InputTree[]): Trace[] {
  const traces: Trace[] = [];
  for (const [i, { file, tree, distance }] of inputs.entries()) {
    if (i === 0 || file !== inputs[i - 1].file || tree <= inputs[i - 1].tree)
      traces.push({ name: file ?? `run ${traces.length + 1}`, numbers: [], distances: [] });
    traces[traces.length - 1].numbers.push(tree);
    traces[traces.length - 1].distances.push(distance);
  }
  if (traces.length <= MOST_RUNS && traces.every(({ numbers }) => numbers.length > 1)) return traces;
  return [{ name: 'all', numbers: inputs.map((_, i) => i + 1), distances: inputs.map(({ distance }) => distance) }];
}

const median = (values: number[]): number => new Float64Array(values).sort()[values.length >> 1];

/** If the run starts far from the level of its second half: the trees before it first reaches that level. Else 0. */
export function suggestedBurnin({ numbers, distances }: Trace): number {
  if (distances.length < LEAST_TREES) return 0;
  const late = distances.slice(distances.length >> 1);
  const level = median(late);
  const start = distances[0] - level;
  if (Math.abs(start) <= FAR * median(late.map((distance) => Math.abs(distance - level)))) return 0;
  return numbers[distances.findIndex((distance) => (distance - level) * start <= 0)] - 1;
}
