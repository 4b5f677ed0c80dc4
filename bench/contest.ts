import assert from 'node:assert/strict';
import { consensus, type TreeSet } from '../dist/index.js';
import { lemonOnTrees } from './lemon.js';
import { type Rounds, race } from './timing.js';

export interface Times {
  native: number;
  typescript: number;
  lemon: number;
}

/** Milliseconds of consensus() on the two fast engines and of dense LEMON's solve, once their answers agree. */
export function contest(trees: TreeSet, rounds: Rounds, lemonRuns: number): Times {
  const tasks = (['native', 'typescript'] as const).map((engine) => () => consensus(trees, { engine }));
  assert.equal(tasks[0]().newick, tasks[1]().newick);
  const [native, typescript] = race(tasks, rounds);
  return { native, typescript, lemon: lemonOnTrees(trees, lemonRuns) };
}
