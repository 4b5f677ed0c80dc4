import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  consensus,
  fromUltrametric,
  parseTrees,
  symmetricConsensus,
  symmetricDistance,
  symmetricFermatWeber,
  toUltrametric,
  treeDistances,
} from '../../dist/index.js';
import { thrown } from '../support/command.js';
import { centred, distance, oracle, rounded } from '../support/oracle.js';
import { cladesOf, median, PAPER, pairsOf, treeSets, vectorOf } from '../support/trees.js';

const { t1, t2, t3 } = PAPER;
const check = (property) =>
  fc.assert(
    fc.property(treeSets, ({ taxa, lines }) =>
      property({ taxa, lines, trees: parseTrees(lines.join('')), points: lines.map((line) => vectorOf(line, taxa)) }),
    ),
    { numRuns: 400 },
  );

test('a tree lies in the set exactly when its distance sum is least', () => {
  const seen = new Set();
  check(({ taxa, lines, trees, points }) => {
    const { newick, vertices } = consensus(trees, { vertices: true });
    const candidates = [newick, ...vertices, ...lines];
    const { distanceSum } = oracle(points);
    const expected = candidates.map(
      (tree) => points.reduce((sum, point) => sum + distance(point, vectorOf(tree, taxa)), 0) < distanceSum + 1e-8,
    );
    expect(consensus(trees, { contains: parseTrees(candidates.join('')) }).contains).toEqual(expected);
    for (const verdict of expected) seen.add(verdict);
  });
  expect(seen.size).toBe(2);
});

describe('Example 23', () => {
  test.each([
    ['max', (point) => point],
    ['center', centred],
    ['barycenter', (point) => point.map((value) => value - point[0])],
  ])('%s is a pointwise maximum', (method, represent) => {
    check(({ taxa, trees, points }) => {
      const expected = points.map(represent).reduce((a, b) => a.map((value, j) => Math.max(value, b[j])));
      const result = consensus(trees, { method });
      expect(rounded(centred(vectorOf(result.newick, taxa)))).toEqual(rounded(centred(expected)));
      expect(rounded(result.distances)).toEqual(rounded(points.map((point) => distance(point, expected))));
    });
  });

  test('a million copies of one tree win the median, and leave the maximum as it was', () => {
    const trees = parseTrees(t1 + t2 + t3.repeat(1e6));
    expect(consensus(trees)).toMatchObject({ newick: t3, trees: 1_000_002 });
    expect(median(t1 + t2 + t3, { weights: [1, 1, 1e6] }).newick).toBe(t3);
    expect(consensus(trees, { method: 'max' }).newick).toBe('(A:10,(B:4,C:4):6,D:10);');
  });
});

describe('the symmetric set of trees', () => {
  test('Example 25: it is the third tree alone', () => {
    const set = symmetricConsensus(parseTrees(t1 + t1 + t2 + t2 + t3));
    const x = vectorOf(t3, [...'ABCD']);
    expect(set).toMatchObject({ newick: t3, isTree: true });
    expect(set.bounds()).toEqual(x.map((a) => x.map((b) => a - b)));
  });

  test('is that of their distance vectors, and the tree returned is optimal', () => {
    check(({ taxa, trees, points }) => {
      const [set, dense] = [symmetricConsensus(trees), symmetricFermatWeber(points)];
      expect(rounded([set.distanceSum, set.bounds()])).toEqual(rounded([dense.distanceSum, dense.bounds()]));
      expect(points.reduce((sum, point) => sum + symmetricDistance(point, vectorOf(set.newick, taxa)), 0)).toBeCloseTo(
        set.distanceSum,
        7,
      );
    });
  });
});

test('tree distances are those of the distance vectors', () => {
  check(({ trees, points }) => {
    expect(treeDistances(trees)).toEqual(points.map((a) => points.map((b) => distance(a, b))));
    expect(treeDistances(trees, { symmetric: true })).toEqual(
      points.map((a) => points.map((b) => symmetricDistance(a, b))),
    );
  });
});

describe('ultrametrics', () => {
  test('go to trees and back', () => {
    check(({ taxa, lines, trees, points }) => {
      const matrix = toUltrametric(trees);
      expect(pairsOf([...taxa.keys()]).map(([a, b]) => matrix[b][a])).toEqual(points[0]);
      expect(cladesOf(fromUltrametric(matrix, taxa))).toEqual(cladesOf(median(lines[0]).newick));
    });
  });

  test('a broken one is refused with a triple that is broken', () => {
    const entries = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 25, maxLength: 25 });
    fc.assert(
      fc.property(entries, (values) => {
        const taxa = [...'01234'];
        const matrix = taxa.map((a) => taxa.map((b) => (a === b ? 0 : values[5 * Math.min(a, b) + Math.max(a, b)])));
        const isBroken = (triple) => {
          const [, middle, most] = pairsOf(triple)
            .map(([a, b]) => matrix[a][b])
            .sort();
          return middle < most;
        };
        fc.pre(pairsOf(taxa).some((pair) => taxa.some((c) => !pair.includes(c) && isBroken([...pair, c]))));
        const { code, message } = thrown(() => fromUltrametric(matrix, taxa));
        const named = [...new Set(message.match(/(?<=")\d(?=")/g))];
        expect([code, named.length, isBroken(named)]).toEqual(['NOT_ULTRAMETRIC', 3, true]);
      }),
      { numRuns: 500 },
    );
  });
});
