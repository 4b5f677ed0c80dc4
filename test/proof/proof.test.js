// Engines that are broken on purpose. Each answer must be refused, or be optimal after all.

import { describe, expect, test } from 'vitest';
import { solverFor } from '../../dist/engines/select.js';
import { Blocks } from '../../dist/engines/typescript/trees/blocks.js';
import { TightGraph } from '../../dist/engines/typescript/trees/tight-graph.js';
import { parseTrees, toUltrametric } from '../../dist/index.js';
import { nodeHost } from '../../dist/node/host.js';
import { provenSamples, provenTransport, provenTrees } from '../../dist/proof/solve.js';
import { thrown } from '../support/command.js';
import { distance, oracle } from '../support/oracle.js';
import { patched } from '../support/patch.js';
import { pairsOf, simulated } from '../support/trees.js';

const solver = solverFor(nodeHost, { engine: 'typescript' });
const honest = (problem) => solver.engine.solveTrees(problem, solver.control);
const edited = (change) => (problem) => {
  const solution = honest(problem);
  change(solution, problem);
  return solution;
};
const within = (target, name, replacement) => (problem) => patched(target, name, replacement, () => honest(problem));
const swap = (order) => order.set([order.at(-1), ...order.slice(1, -1), order[0]]);

const BROKEN = {
  'a wrong shift': edited(({ set }) => (set.shift[0] += 1e10)),
  'a wrong shift, with the tree at it': edited((solution, problem) => {
    solution.set = { ...solution.set, classes: 1, slack: new Float64Array(1) };
    solution.set.classOf.fill(0);
    solution.set.shift[0] += 3e11;
    const shift = { wholes: solution.set.shift, remainders: solution.set.classOf };
    solution.envelope = solver.engine.treeAt({ ...problem, ...shift }, solver.control);
  }),
  'no splitting': within(Blocks.prototype, 'split', () => undefined),
  'every arc taken for exact': within(Blocks.prototype, 'isExact', () => true),
  'no max-flow': edited(({ plan, partition }) => {
    if (plan.sinks.some((sink) => sink >= partition.depths.length)) plan.sinks.fill(0);
  }),
  'false tight arcs': within(TightGraph.prototype, 'suppliers', () => -1),
  'swapped leaves': edited(({ envelope }) => swap(envelope.order)),
  'swapped leaves in the sinks': edited(({ partition }) => swap(partition.order)),
  'a leaf twice': edited(({ envelope }) => (envelope.order[0] = envelope.order[1])),
  'forgotten cuts': edited(({ partition }) => (partition.cuts = new Int32Array(0))),
  'a cut of no sink': edited(({ partition }) => (partition.cuts = Int32Array.of(-1, 0, 0, 1))),
  'a short flow': edited(({ plan }) => plan.amounts[0]--),
  'a raised node': edited(({ envelope }) => envelope.heights[2]++),
  'a lowered node': edited(({ envelope }) => envelope.heights[2]--),
  'another input': (problem) => honest({ ...problem, heights: problem.heights.map((h, g) => h + (g % 3) * 1e10) }),
  'all zeros': edited(({ set, envelope }) => [set.shift, set.slack, envelope.heights].map((array) => array.fill(0))),
};

const sets = ['posterior', 'genes', 'discordant', 'random'].flatMap((kind) =>
  [1, 2, 3, 4, 5, 6].map((seed) => parseTrees(simulated(kind, 9 + seed, 14 + seed, seed))),
);
const prove = (trees, solveTrees) =>
  provenTrees({ ...solver, engine: { solveTrees } }, trees.data, new Float64Array(trees.count).fill(1));

/** By the definition, over all pairs, in grid units. */
function sumOfDistances(trees, { order, wholes, parts, denominator }) {
  const pairs = pairsOf([...trees.taxa.keys()]);
  const heights = [...wholes].map((whole, g) => whole + parts[g] / denominator);
  const point = pairs.map((pair) =>
    Math.max(...heights.slice(...pair.map((t) => order.indexOf(t)).sort((p, q) => p - q))),
  );
  let sum = 0;
  for (let i = 0; i < trees.count; i++) {
    const matrix = toUltrametric(trees, i);
    sum += distance(
      pairs.map(([a, b]) => (matrix[a][b] / 2) * 10 ** trees.data.exponent),
      point,
    );
  }
  return sum;
}

test.each(Object.keys(BROKEN))('an engine with %s is refused, or right after all', (name) => {
  let refusals = 0;
  for (const trees of sets) {
    let proof;
    try {
      proof = prove(trees, BROKEN[name]);
    } catch (error) {
      expect(error.code, error.stack).toBe('NOT_OPTIMAL');
      refusals++;
      continue;
    }
    expect(sumOfDistances(trees, proof.tree) / sumOfDistances(trees, prove(trees, honest).tree)).toBeCloseTo(1, 11);
  }
  expect(refusals).toBeGreaterThan(0);
});

test.each([
  ['a lowered node', /lies below a shifted input/],
  ['a wrong shift', /lies below|does not touch/],
  ['a short flow', /does not give its supply/],
  ['forgotten cuts', /does not get its demand/],
  ['every arc taken for exact', /not tight for all its pairs/],
  ['a leaf twice', /no tree on the taxa/],
  ['a cut of no sink', /names no sink/],
])('%s fails its own check', (name, phrase) => {
  const trees = sets.find((some) => prove(some, honest).statistics.splits > 2);
  expect(thrown(() => prove(trees, BROKEN[name])).message).toMatch(phrase);
});

test('a tree that floats above an input is refused', () => {
  const lifted = edited(({ envelope }) => envelope.heights.set(envelope.heights.map((height) => height + 1)));
  expect(thrown(() => prove(sets[0], lifted)).message).toMatch(/does not touch/);
});

test.each([
  ['a lowered node', ({ envelope }) => envelope.heights[2]--, /lies below a shifted input/],
  ['a raised node', ({ envelope }) => envelope.heights[2]++, /does not touch|not tight/],
  ['swapped leaves', ({ envelope }) => swap(envelope.order), /lies below a shifted input/],
])('of several resamples that share their pairs, one with %s is refused', (_, change, phrase) => {
  const { data, count } = sets[5];
  const weightings = [0, 1, 2, 3].map((k) => new Float64Array(count).fill(1).fill(0, k, k + 1));
  const starts = weightings.map(() => new Float64Array(count));
  const solveSamples = (...args) => {
    const solutions = solver.engine.solveSamples(...args);
    change(solutions[2]);
    return solutions;
  };
  expect(provenSamples(solver, data, weightings, starts).length).toBe(4);
  expect(
    thrown(() => provenSamples({ ...solver, engine: { solveSamples } }, data, weightings, starts)).message,
  ).toMatch(phrase);
});

describe('on points', () => {
  const points = [
    [5, 2],
    [1, 7],
  ];
  const problem = {
    profits: Float64Array.of(5, 1, 2, 7),
    supply: Float64Array.of(2, 4),
    demand: Float64Array.of(3, 3),
  };
  const prove = (change) => {
    const solveTransport = (...args) => {
      const solution = solver.engine.solveTransport(...args);
      change(solution);
      return solution;
    };
    return provenTransport({ ...solver, engine: { solveTransport } }, problem);
  };

  test("an honest answer has the oracle's value", () => {
    expect(Number(prove(() => undefined).value) - (5 + 2) - 2 * (1 + 7)).toBe(oracle(points, [1, 2]).distanceSum);
  });

  test.each([
    ['a flow that is short', ({ plan }) => plan.amounts[0]--],
    ['potentials that are not optimal', ({ set }) => (set.shift[0] += 1e12)],
    ['potentials that are no numbers', ({ set }) => set.shift.fill(Infinity)],
  ])('%s is refused', (_, change) => expect(thrown(() => prove(change)).code).toBe('NOT_OPTIMAL'));
});
