import assert from 'node:assert/strict';
import { sampleOf } from '../dist/consensus/sample.js';
import { solverFor } from '../dist/engines/select.js';
import { consensus, type TreeSet } from '../dist/index.js';
import { nodeHost } from '../dist/node/host.js';
import { provenTrees } from '../dist/proof/solve.js';
import { lemonOnTrees } from './lemon.js';
import { type Rounds, race } from './timing.js';

export interface Times {
  native: number;
  typescript: number;
  /** The native solve and its proof, without the rest of consensus(). */
  proven: number;
  lemon: number;
}

/** Milliseconds of consensus() on the two fast engines and of dense LEMON's solve, once their answers agree. */
export function contest(trees: TreeSet, rounds: Rounds, lemonRuns: number): Times {
  const tasks = (['native', 'typescript'] as const).map((engine) => () => consensus(trees, { engine }));
  assert.equal(tasks[0]().newick, tasks[1]().newick);
  const { forest, weights } = sampleOf(trees, undefined).sample;
  const solve = (): unknown => provenTrees(solverFor(nodeHost, { engine: 'native' }), forest, weights.values);
  const [native, typescript, proven] = race([...tasks, solve], rounds);
  return { native, typescript, proven, lemon: lemonOnTrees(trees, lemonRuns) };
}
