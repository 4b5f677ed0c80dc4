import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { symmetricMedian, symmetricProfits } from '../../dist/consensus/methods/symmetric-median.js';
import { solverFor } from '../../dist/engines/select.js';
import {
  clusterTrees,
  consensus,
  parseTrees,
  symmetricConsensus,
  symmetricDistance,
  symmetricFermatWeber,
  treeDistances,
} from '../../dist/index.js';
import { LIMITS } from '../../dist/limits.js';
import { nodeHost } from '../../dist/node/host.js';
import { thrown } from '../support/command.js';
import { availableEngines } from '../support/environment.js';
import { median, simulated, treeSets, vectorOf } from '../support/trees.js';

test('the method gives the tree of --symmetric, and the optimum of the points', () => {
  const property = fc.property(treeSets, ({ taxa, lines }) => {
    const trees = parseTrees(lines.join(''));
    const result = consensus(trees, { method: 'symmetric' });
    expect(result.newick).toBe(symmetricConsensus(trees).newick);
    const points = lines.map((line) => vectorOf(line, taxa));
    if (taxa.length < 3) return;
    expect(result.distanceSum).toBeCloseTo(symmetricFermatWeber(points).distanceSum, 9);
    expect(result.distances).toEqual(
      points.map((point) => expect.closeTo(symmetricDistance(point, vectorOf(result.newick, taxa)), 8)),
    );
  });
  fc.assert(property, { numRuns: 200 });
});

test.each(['posterior', 'genes', 'random', 'serial'])(
  'the engines agree on %s, for every use of the matrix',
  (kind) => {
    const trees = parseTrees(simulated(kind, 75, 40));
    const answers = availableEngines.map((engine) => [
      consensus(trees, { engine, method: 'symmetric', bootstrap: 3 }).newick,
      consensus(trees, { engine, bootstrap: 9 }).newick,
      clusterTrees(trees, { engine, k: 2, restarts: 2 }).assignments,
      symmetricProfits(trees.data, solverFor(nodeHost, { engine })),
    ]);
    for (const answer of answers) expect(answer).toEqual(answers.at(-1));
  },
);

describe('the proof reads the trees, and not the matrix:', () => {
  const { data, count } = parseTrees(simulated('genes', 15, 12));
  const solver = solverFor(nodeHost, { engine: 'typescript' });
  const weights = new Float64Array(count).fill(1);
  const profits = symmetricProfits(data, solver);

  test.each([
    ['zeros', profits.map(() => 0)],
    ["another input's", symmetricProfits(parseTrees(simulated('genes', 15, 12, 2)).data, solver)],
    ['a transposed one', profits.map((_, at) => profits[(at % count) * count + Math.floor(at / count)])],
  ])('a matrix of %s is refused', (_, wrong) => {
    expect(symmetricMedian(data, profits, weights, solver).symmetric.value).toBeGreaterThan(0n);
    expect(thrown(() => symmetricMedian(data, wrong, weights, solver)).code).toBe('NOT_OPTIMAL');
  });
});

test('cluster takes the symmetric distance', () => {
  const text = simulated('posterior', 12, 10, 1) + simulated('posterior', 9, 10, 2);
  const { assignments, clusters, loss } = clusterTrees(parseTrees(text), { k: 2, method: 'symmetric', describe: true });
  expect([new Set(assignments.slice(0, 12)).size, new Set(assignments.slice(12)).size]).toEqual([1, 1]);
  const sums = [simulated('posterior', 12, 10, 1), simulated('posterior', 9, 10, 2)].map(
    (part) => median(part, { method: 'symmetric' }).distanceSum,
  );
  expect(loss).toBeCloseTo(sums[0] + sums[1], 8);
  expect(clusters[0].ownClades[0]).toMatchObject({ inside: 1, outside: 0 });
  expect(treeDistances(parseTrees(text), { symmetric: true })[0][12]).toBeGreaterThan(0);
});

test('too many trees are refused at once, with the thinning that would do', () => {
  const error = thrown(() => median('(A:1,B:1);'.repeat(LIMITS.symmetricTrees + 1), { method: 'symmetric' }));
  expect(error).toMatchObject({ code: 'LIMIT_EXCEEDED', message: expect.stringContaining('thin: 2') });
});
