import { Bench } from 'tinybench';

export const middle = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export interface Rounds {
  rounds?: number;
  /** How long each task repeats within a round. With 0 it runs once. */
  milliseconds?: number;
}

/** Each task's median milliseconds. The tasks take turns, so that a machine's slow spells hit them all. */
export function race(tasks: (() => unknown)[], { rounds = 5, milliseconds = 0 }: Rounds = {}): number[] {
  const medians = tasks.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    const bench = new Bench({ time: milliseconds, iterations: 1, warmup: false, throws: true });
    for (const [k, task] of tasks.entries()) bench.add(`${k}`, () => void task(), { async: false });
    for (const [k, { result }] of bench.runSync().entries()) {
      if (result.state !== 'completed') throw new Error(`a task ended as ${result.state}`);
      medians[k].push(result.latency.p50);
    }
  }
  return medians.map(middle);
}
