// The baseline: the time inside LEMON's NetworkSimplex alone, without forming the dense problem or reading the set off it.

import assert from 'node:assert/strict';
import { sampleOf } from '../dist/consensus/sample.js';
import type { Statistics, TransportProblem } from '../dist/engines/engine.js';
import { type Solver, solverFor } from '../dist/engines/select.js';
import { engineReport, type TreeSet } from '../dist/index.js';
import { nodeHost } from '../dist/node/host.js';
import { provenTransport, provenTrees } from '../dist/proof/solve.js';
import { middle } from './timing.js';

export const hasLemon = engineReport().engines.lemon.available;

/** NaN without LEMON. Its optimum must be the native engine's. */
function milliseconds(solve: (solver: Solver) => { value: bigint; statistics: Statistics }, runs: number): number {
  if (!hasLemon) return Number.NaN;
  const solutions = Array.from({ length: runs }, () => solve(solverFor(nodeHost, { engine: 'lemon' })));
  assert.equal(solve(solverFor(nodeHost, { engine: 'native' })).value, solutions[0].value);
  return 1000 * middle(solutions.map(({ statistics }) => statistics.solveSeconds));
}

export function lemonOnTrees(trees: TreeSet, runs = 1): number {
  const { forest, weights } = sampleOf(trees, undefined).sample;
  return milliseconds((solver) => provenTrees(solver, forest, weights.values), runs);
}

export const lemonOnTransport = (problem: TransportProblem): number =>
  milliseconds((solver) => provenTransport(solver, problem), 1);
