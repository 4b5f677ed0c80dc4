// The counter, against a sum over every quartet.
import { expect, test } from 'vitest';
import { geneOf, QuartetCounter } from '../../dist/clades/quartets.js';
import { consensus, parseTrees } from '../../dist/index.js';
import { Random } from '../../dist/random.js';
import { treeAsRead } from '../../dist/trees/as-read.js';
import { Forks } from '../../dist/trees/walks/forks.js';
import { codesOf, readNewick, simulated, splitSet } from '../support/trees.js';

test.each([1, 2, 3, 4, 5, 6])('the weights of the three pairings are those of the definition (%i)', (seed) => {
  const random = new Random(seed);
  const text = simulated('random', 1, 12, seed).replace(/\)(?=:)/g, () => `)${random.below(9) / 10}`);
  const paths = {};
  const visit = (node, above) => {
    for (const child of node.children) visit(child, [...above, child]);
    if (node.children.length === 0) paths[node.name] = above;
  };
  visit(readNewick(text), []);
  const { data, taxa } = parseTrees(text, { branchSupport: true });
  // The last taxon is the leaf above the root.
  const colours = Uint8Array.from([...taxa, ''], (_, k) => (k < 4 ? k : random.below(4)));
  const pathOf = (k) => paths[taxa[k]] ?? [];
  const between = (a, b) =>
    [...pathOf(a), ...pathOf(b)].filter((node) => pathOf(a).includes(node) !== pathOf(b).includes(node));
  const weigh = (a, b, c, d) => {
    const outer = [...between(a, b), ...between(c, d)];
    if (new Set(outer).size < outer.length) return 0;
    const inner = between(a, c).filter((node) => !outer.includes(node));
    return (
      (1 - inner.reduce((all, { name }) => all * (1 - name), 1)) *
      Math.exp(-outer.reduce((sum, { length }) => sum + length, 0))
    );
  };
  const [A, B, C, D] = [0, 1, 2, 3].map((colour) => [...colours.keys()].filter((k) => colours[k] === colour));
  const expected = [0, 0, 0];
  for (const [a, b, c, d] of A.flatMap((a) => B.flatMap((b) => C.flatMap((c) => D.map((d) => [a, b, c, d])))))
    for (const [k, weight] of [weigh(a, b, c, d), weigh(a, c, b, d), weigh(b, c, a, d)].entries())
      expected[k] += weight;
  const gene = geneOf(treeAsRead(data, 0), (g) => data.supports[2 * g + 1], 10 ** -data.exponent, 12, new Forks(12));
  const scores = new Float64Array(3);
  new QuartetCounter(13).count(gene, colours, 1, scores);
  expect([...scores]).toEqual(expected.map((score) => expect.closeTo(score, 9)));
  expect(Math.max(...scores)).toBeGreaterThan(0);
});

test('two well supported genes outweigh three weak ones, if the supports are read', () => {
  const text = `${'(A:0.1,B:0.1,(C:0.1,D:0.2)95:0.1);'.repeat(2)}${'(A:0.1,C:0.1,(B:0.1,D:0.2)10:0.1);'.repeat(3)}`;
  const [weighted, plain] = [true, false].map((branchSupport) =>
    consensus(parseTrees(text, { topologies: true, branchSupport }), { method: 'quartet' }),
  );
  expect([splitSet(weighted.newick), splitSet(plain.newick)]).toEqual([['C|D'], ['B|D']]);
  expect([codesOf(weighted), codesOf(plain)]).toEqual([['UNROOTED'], ['UNROOTED', 'SUPPORTS']]);
});
