import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { consensus, parseTrees } from '../../dist/index.js';
import { thrown } from '../support/command.js';
import { ENGINES, hasEngine } from '../support/environment.js';
import { asSet, centred, distance, oracle, rounded } from '../support/oracle.js';
import {
  cladesOf,
  expectSameTree,
  gcd,
  heightsOf,
  median,
  PAPER,
  pairsOf,
  toNewick,
  treeSets,
  vectorOf,
} from '../support/trees.js';

const weighted = treeSets.chain((set) =>
  fc.tuple(fc.constant(set), fc.tuple(...set.lines.map(() => fc.integer({ min: 1, max: 3 })))),
);

describe.each(ENGINES)('%s against the oracle', (engine) => {
  test.skipIf(!hasEngine(engine))('gives the median, the vertices and the distances', () => {
    let positive = 0;
    const property = fc.property(weighted, fc.boolean(), ([{ taxa, lines }, drawn], weigh) => {
      const weights = weigh ? drawn : undefined;
      const points = lines.map((line) => vectorOf(line, taxa));
      const truth = oracle(points, weights);
      const result = median(lines.join(''), { engine, weights, vertices: true, height: 'tallest' });
      const x = vectorOf(result.newick, taxa);
      expect(rounded(centred(x))).toEqual(rounded(truth.median));
      expect(result).toMatchObject({ dimension: truth.dimension, distanceSum: truth.distanceSum, exact: true });
      expect(asSet(result.vertices.map((vertex) => centred(vectorOf(vertex, taxa))))).toEqual(asSet(truth.vertices));
      expect(rounded(result.distances)).toEqual(rounded(points.map((point) => distance(point, x))));
      if (truth.dimension > 0) positive++;
    });
    fc.assert(property, { numRuns: 1000 });
    expect(positive).toBeGreaterThan(50);
  });
});

describe('the median', () => {
  const check = (...args) => fc.assert(fc.property(...args), { numRuns: 400 });

  test('is unanimous', () => {
    check(treeSets, fc.integer({ min: 1, max: 6 }), ({ taxa, lines }, copies) => {
      const result = median(lines[0].repeat(copies));
      expect(vectorOf(result.newick, taxa)).toEqual(vectorOf(lines[0], taxa));
      expect(result.distanceSum).toBe(0);
    });
  });

  test('is anonymous: the order of trees and leaves changes no byte', () => {
    check(treeSets, ({ trees, lines }) => {
      const mirrored = trees.map(({ leaves, gaps, flat }) =>
        toNewick({ leaves: leaves.toReversed(), gaps: gaps.toReversed(), flat: !flat }),
      );
      expect(median(mirrored.sort().join(''), { support: true }).nodes).toEqual(
        median(lines.join(''), { support: true }).nodes,
      );
    });
  });

  test('is neutral', () => {
    check(treeSets, fc.shuffledSubarray([...'pqrstuv'], { minLength: 7 }), ({ taxa, trees, lines }, names) => {
      const rename = (name) => names[taxa.indexOf(name)];
      const renamed = median(trees.map((tree) => toNewick(tree, rename)).join('')).newick;
      expectSameTree(renamed, median(lines.join('')).newick.replace(/[A-G]/g, rename));
    });
  });

  test('is Pareto and co-Pareto on triplets', () => {
    check(treeSets, ({ taxa, lines }) => {
      const [result, ...inputs] = [median(lines.join('')).newick, ...lines].map(heightsOf);
      for (const [a, b] of pairsOf(taxa)) {
        for (const c of taxa.filter((name) => name !== a && name !== b)) {
          const resolves = (height) => height(a, b) < height(a, c) - 1e-9;
          if (inputs.every(resolves)) expect(resolves(result)).toBe(true);
          if (resolves(result)) expect(inputs.some(resolves)).toBe(true);
        }
      }
    });
  });

  test('meets the bound of Corollary 19, with no negative length and no empty inner branch', () => {
    check(treeSets, ({ taxa, lines }) => {
      const { dimension, nodes } = median(lines.join(''));
      expect(dimension).toBeLessThan(Math.min(taxa.length - 1, gcd(lines.length, pairsOf(taxa).length)));
      expect(nodes.slice(1).every(({ name, length }) => (name ? length >= 0 : length > 0))).toBe(true);
    });
  });

  test('takes a weight of k for k copies, and decimal weights by their ratios', () => {
    check(weighted, ([{ lines }, weights]) => {
      const copied = median(lines.map((line, i) => line.repeat(weights[i])).join(''), { support: true });
      const { nodes, dimension, distanceSum } = copied;
      expect(median(lines.join(''), { weights, support: true })).toMatchObject({ nodes, dimension, distanceSum });
      const tenths = median(lines.join(''), { weights: weights.map((weight) => weight / 10), support: true });
      expect(tenths).toMatchObject({ nodes, distanceSum: distanceSum / 10 });
    });
  });

  test('scales with the lengths, from 1e-9 to 1e9', () => {
    check(treeSets, fc.constantFrom(-9, -1, 1, 9), ({ lines }, power) => {
      const plain = median(lines.join(''));
      const scaled = median(lines.join('').replace(/\d+/g, `$&e${power}`));
      expect(scaled).toMatchObject({ dimension: plain.dimension, exact: true });
      expectSameTree(scaled.newick, plain.newick.replace(/[\d.]+/g, `$&e${power}`));
    });
  });

  test('is that of Examples 24 and 25', () => {
    const { t1, t2, t3 } = PAPER;
    expect(median(t1 + t2)).toMatchObject({ newick: '(A:10,(B:4,C:4):6,D:10);', distanceSum: 56 });
    expect(median(t1 + t1 + t2 + t2 + t3)).toMatchObject({ newick: '(A:10,(B:4,C:4):6,D:10);', dimension: 0 });
  });

  test('says when lengths were rounded to the grid', () => {
    expect(median('(A:0.1,B:0.1);').exact).toBe(true);
    expect(median('((A:0.1234567890123456,B:0.1234567890123456):1,C:1.1234567890123456);').exact).toBe(false);
  });
});

describe('the height', () => {
  const text = '((A:1,B:1):1,C:2);((A:2,B:2):1,C:3);((A:99,B:99):1,C:100);';

  test.each([
    [undefined, 3],
    ['tallest', 100],
    [7.5, 7.5],
    [1, 1],
  ])('%s puts the root at %s', (height, root) => {
    expect(cladesOf(median(text, { height }).newick)).toEqual({ 'A|B': root - 1, 'A|B|C': root });
  });

  test('below the span is refused', () => {
    expect(thrown(() => median(text, { height: 0.5 })).code).toBe('BAD_HEIGHT');
  });
});

describe('the library refuses', () => {
  const trees = parseTrees(PAPER.t1 + PAPER.t2);

  test.each([
    [{ hieght: 1 }, 'INVALID_OPTION'],
    [{ engine: 'fast' }, 'INVALID_OPTION'],
    [{ height: Number.NaN }, 'INVALID_OPTION'],
    [{ threads: 0 }, 'INVALID_OPTION'],
    [null, 'INVALID_OPTION'],
    [{ weights: [1] }, 'BAD_WEIGHTS'],
    [{ weights: [1, 0] }, 'BAD_WEIGHTS'],
    [{ weights: [1, Infinity] }, 'BAD_WEIGHTS'],
    [{ maxMemory: 10 }, 'MEMORY_LIMIT'],
  ])('%o', (options, code) => {
    expect(thrown(() => consensus(trees, options))).toMatchObject({ name: 'TropicalMedianError', code });
  });

  test.each([[undefined], ['(A,B);'], [{}], [Promise.resolve()]])('%o as trees', (value) => {
    expect(thrown(() => consensus(value)).code).toBe('INVALID_OPTION');
  });
});
