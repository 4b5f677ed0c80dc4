import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  asymmetricDistance,
  evenlySplits,
  fermatWeber,
  inHull,
  projectOntoHull,
  symmetricDistance,
  symmetricFermatWeber,
} from '../../dist/index.js';
import { thrown } from '../support/command.js';
import { ENGINES, hasEngine } from '../support/environment.js';
import { asSet, distance, oracle, rounded } from '../support/oracle.js';
import { gcd } from '../support/trees.js';

const SITES = [
  [14, -7, -7],
  [13, -14, 1],
  [11, -13, 2],
  [10, 1, -11],
  [3, -3, 0],
];
const transposed = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]));
const negated = (point) => point.map((value) => -value);
const row = (size) => fc.array(fc.integer({ min: -4, max: 4 }), { minLength: size, maxLength: size });
const cases = fc.tuple(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 1, max: 6 })).chain(([m, n]) =>
  fc.record({
    points: fc.array(row(n), { minLength: m, maxLength: m }),
    weights: fc.option(fc.array(fc.integer({ min: 1, max: 3 }), { minLength: m, maxLength: m }), {
      nil: undefined,
      freq: 2,
    }),
    x: row(n),
  }),
);
const check = (property) => fc.assert(fc.property(cases, property), { numRuns: 500 });
const total = (points, weights, measure) =>
  points.reduce((sum, point, i) => sum + (weights?.[i] ?? 1) * measure(point), 0);

describe.each(ENGINES)('on %s', (engine) => {
  const it = test.skipIf(!hasEngine(engine));

  it('Examples 1, 5, 12 and 14', () => {
    const set = fermatWeber(SITES, { engine });
    expect(set).toMatchObject({ median: [9, -6, -3], vertices: [[9, -6, -3]], dimension: 0, distanceSum: 72 });
    expect(SITES.map((site) => asymmetricDistance(site, set.median) / 3)).toEqual([5, 4, 5, 7, 3]);
    expect(transposed(set.plan())).toEqual([
      [3, 2, 0, 0, 0],
      [0, 0, 0, 3, 2],
      [0, 1, 3, 0, 1],
    ]);
    expect(set.covector()).toEqual([
      [0, 1],
      [3, 4],
      [1, 2, 4],
    ]);
    expect(set.coarseType()).toEqual([2, 2, 3]);
    expect([set.median, [0, 0, 0]].map((x) => evenlySplits(SITES, x, { engine }))).toEqual([true, false]);
  });

  it('Example 8: the staircase has dimension gcd - 1', () => {
    for (let m = 1; m <= 12; m++) {
      for (let n = 1; n <= 12; n++) {
        const points = Array.from({ length: m }, (_, i) => Array.from({ length: n }, (__, j) => i * j));
        expect(fermatWeber(points, { engine }).dimension).toBe(gcd(m, n) - 1);
      }
    }
  });

  it("the set is the oracle's, and its tests agree with the distance sum", () => {
    check(({ points, weights, x }) => {
      const truth = oracle(points, weights);
      const set = fermatWeber(points, { engine, weights });
      expect(set).toMatchObject({ dimension: truth.dimension, distanceSum: truth.distanceSum });
      expect(rounded([set.median, set.bounds()])).toEqual(rounded([truth.median, truth.bounds]));
      expect(asSet(set.vertices)).toEqual(asSet(truth.vertices));
      const { origin, classOf, slack } = set.facets();
      expect(rounded(origin.map((a, k) => origin.map((b, l) => a - b + slack[classOf[k]][classOf[l]])))).toEqual(
        rounded(truth.bounds),
      );
      for (const point of [x, set.median, ...set.vertices]) {
        const optimal = total(points, weights, (site) => distance(site, point)) < truth.distanceSum + 1e-9;
        expect([set.contains(point), evenlySplits(points, point, { engine, weights })]).toEqual([optimal, optimal]);
      }
    });
  });

  it('the symmetric point attains its sum, within its bounds, and no step improves it', () => {
    check(({ points, weights, x }) => {
      const set = symmetricFermatWeber(points, { engine, weights });
      const sumAt = (point) => total(points, weights, (site) => symmetricDistance(site, point));
      expect(sumAt(set.point)).toBeCloseTo(set.distanceSum, 8);
      // The sum is L-convex, so a point that no step along a set of coordinates improves is optimal.
      for (let subset = 0; subset < 2 ** x.length; subset++) {
        expect(sumAt(set.point.map((value, j) => value + ((subset >> j) & 1) / 1000))).toBeGreaterThan(
          set.distanceSum - 1e-8,
        );
      }
      const within = set.bounds().every((bounds, k) => bounds.every((bound, l) => x[k] - x[l] <= bound));
      expect(within).toBe(sumAt(x) === set.distanceSum);
    });
  });
});

test("Remark 9: n - 1 sites give Cramer's point, which stays in the set with one more", () => {
  const permanent = (rows, columns) =>
    rows.length === 0
      ? 0
      : Math.max(
          ...columns.map(
            (j) =>
              rows[0][j] +
              permanent(
                rows.slice(1),
                columns.filter((l) => l !== j),
              ),
          ),
        );
  fc.assert(
    fc.property(fc.array(row(4), { minLength: 4, maxLength: 4 }), ([extra, ...sites]) => {
      const cramer = [0, 1, 2, 3].map((j, _, all) => -permanent(sites, all.toSpliced(j, 1)));
      expect(asymmetricDistance(fermatWeber(sites).median, cramer)).toBe(0);
      expect(fermatWeber([...sites, extra]).contains(cramer)).toBe(true);
    }),
  );
});

test('Remark 10: the transpose has the same dimension and sum', () => {
  check(({ points }) => {
    const { dimension, distanceSum } = fermatWeber(points);
    expect(fermatWeber(transposed(points))).toMatchObject({ dimension, distanceSum });
  });
});

test('Remark 11: the reverse direction measures from the centre', () => {
  check(({ points, weights }) => {
    const set = fermatWeber(points, { weights, direction: 'min' });
    const truth = oracle(points.map(negated), weights);
    expect(rounded([set.median, set.bounds()])).toEqual(rounded([negated(truth.median), transposed(truth.bounds)]));
    expect(total(points, weights, (site) => distance(set.median, site))).toBeCloseTo(set.distanceSum, 8);
    expect(set.contains(set.median) && inHull(points, set.median, { direction: 'min' })).toBe(true);
  });
});

test('the projection is the greatest point of the hull below x, and the set lies in the hull', () => {
  check(({ points, x }) => {
    const lifted = points.map((site) => site.map((value) => value + Math.min(...x.map((entry, j) => entry - site[j]))));
    const expected = transposed(lifted).map((column) => Math.max(...column));
    expect(projectOntoHull(points, x)).toEqual(expected);
    expect(inHull(points, x)).toBe(String(expected) === String(x));
    expect([expected, ...fermatWeber(points).vertices].every((point) => inHull(points, point))).toBe(true);
  });
});

describe('exact arithmetic', () => {
  test('takes and gives fractions', () => {
    const set = fermatWeber(
      [
        ['1/3', 0],
        [0, '1/7'],
      ],
      { exact: true },
    );
    expect(set).toMatchObject({
      vertices: [
        ['-1/14', '1/14'],
        ['1/6', '-1/6'],
      ],
      median: ['1/21', '-1/21'],
      distanceSum: '10/21',
    });
  });

  test('refuses what it would have to round, which is otherwise reported', () => {
    const points = [
      [Math.PI, 1e9, 0],
      [Math.E, 0, 1],
    ];
    expect(thrown(() => fermatWeber(points, { exact: true })).code).toBe('NOT_EXACT');
    expect(fermatWeber(points)).toMatchObject({
      exact: false,
      notices: expect.arrayContaining([expect.objectContaining({ code: 'ROUNDED' })]),
    });
  });
});

test.each([[[]], [[[]]], [[[1, 2], [3]]], [[[1, Number.NaN]]], [[[1, 'x']]], [[[1, '1/0']]], [[[1, null]]], ['1 2']])(
  '%j is refused',
  (points) => {
    expect(thrown(() => fermatWeber(points)).code).toBe('BAD_POINTS');
  },
);
