// Rooting and pruning, against what the leaf-to-leaf distances alone imply.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseTrees, toUltrametric } from '../../dist/index.js';
import { readNewick, toNewick, treeSets } from '../support/trees.js';

const lengths = fc.array(fc.integer({ min: 0, max: 9 }), { minLength: 14, maxLength: 14 });
const uneven = fc.tuple(treeSets, lengths, fc.nat()).map(([{ taxa, trees }, [...drawn], pick]) => {
  const text = toNewick(trees[0]).replace(/\d+/g, () => drawn.pop());
  const paths = {};
  const visit = (node, above) => {
    for (const child of node.children) visit(child, [...above, child]);
    if (node.name) paths[node.name] = above;
  };
  visit(readNewick(text), []);
  const alone = (a, b) => paths[a].reduce((sum, node) => sum + (paths[b].includes(node) ? 0 : node.length), 0);
  return { text, taxa, chosen: taxa[pick % taxa.length], alone, distance: (a, b) => alone(a, b) + alone(b, a) };
});

/** With each leaf's depth below the root, the tree after its leaves are brought level. */
function expectDepths(trees, distance, depth) {
  const height = Math.max(...trees.taxa.map(depth));
  const expected = trees.taxa.map((a) =>
    trees.taxa.map((b) => (a === b ? 0 : 2 * height - depth(a) - depth(b) + distance(a, b))),
  );
  expect(toUltrametric(trees)).toEqual(expected);
}

const check = (property) => fc.assert(fc.property(uneven, property), { numRuns: 1000 });

test('the midpoint is halfway along the longest path among the kept taxa', () => {
  check(({ text, taxa, chosen, distance }) => {
    const kept = taxa.filter((name) => name !== chosen || taxa.length < 4);
    const farthest = (a) => Math.max(...kept.map((b) => distance(a, b)));
    const radius = Math.max(...kept.map(farthest)) / 2;
    expectDepths(parseTrees(text, { taxa: kept, midpoint: true }), distance, (a) => farthest(a) - radius);
  });
});

test("an outgroup's branch is halved", () => {
  check(({ text, taxa, chosen, distance }) => {
    const others = taxa.filter((name) => name !== chosen);
    const branch = Math.min(
      ...others.flatMap((a) => others.map((b) => (distance(chosen, a) + distance(chosen, b) - distance(a, b)) / 2)),
    );
    expectDepths(parseTrees(text, { outgroup: [chosen] }), distance, (a) => Math.abs(distance(a, chosen) - branch / 2));
  });
});

test('pruning keeps the root at the common ancestor of what is left', () => {
  check(({ text, taxa, chosen, alone, distance }) => {
    const kept = taxa.filter((name) => name !== chosen || taxa.length < 3);
    expectDepths(parseTrees(text, { taxa: kept, rooted: true }), distance, (a) =>
      Math.max(...kept.map((b) => alone(a, b))),
    );
  });
});
