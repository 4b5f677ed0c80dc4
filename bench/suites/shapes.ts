// Inputs far from the workloads, to find cliffs.
import assert from 'node:assert/strict';
import { consensus, parseTrees, simulate } from '../../dist/index.js';
import { simulateModel, WORKLOADS } from '../../dist/trees/simulate.js';
import { table } from '../table.js';
import { race } from '../timing.js';
import { ladders } from '../workloads.js';

function* inputs(): Generator<[string, Iterable<string>]> {
  const size = { trees: 1000, taxa: 1000 };
  for (const kind of WORKLOADS)
    for (const seed of [2, 3]) yield [`${kind}, seed ${seed}`, simulate(kind, { ...size, seed })];
  for (const population of [0.75, 1, 1.4]) {
    yield [`population size ${population}`, simulateModel({ population, ageNoise: 0, rateNoise: 0.2 }, size)];
  }
  yield ['identical trees', new Array<string>(1000).fill([...simulate('genes', { trees: 1, taxa: 1000 })][0])];
  for (const trees of [2, 3])
    for (const kind of ['genes', 'random'] as const) yield [kind, simulate(kind, { trees, taxa: 10_000 })];
  yield ['genes', simulate('genes', { trees: 100_000, taxa: 10 })];
  yield ['ladders in one order', ladders(1000, 1000, false)];
  yield ['ladders in one order', ladders(3, 20_000, false)];
  yield ['ladders in random orders', ladders(300, 300, true)];
  yield ['ladders in random orders', ladders(3, 3000, true)];
}

export function shapes(): void {
  const row = table('shapes: consensus() on other inputs', ['Input', 'Trees x taxa', 'native, ms']);
  for (const [name, lines] of inputs()) {
    const trees = parseTrees([...lines].join('\n'));
    assert.equal(consensus(trees).newick, consensus(trees, { engine: 'typescript' }).newick);
    row(name, `${trees.count} x ${trees.taxa.length}`, race([() => consensus(trees)], { rounds: 3 })[0]);
  }
}
