import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { clusterTrees, consensus, parseTrees } from '../../dist/index.js';
import { runJson } from '../support/command.js';
import { cladesOf, heightsOf, leavesOf, median, pairsOf, simulated, treeSets } from '../support/trees.js';

const check = (property) => fc.assert(fc.property(treeSets, property), { numRuns: 400 });
const [ab, ac] = ['((A:1,B:1):2,C:3);', '((A:1,C:1):2,B:3);'];

/** The clades above a branch of positive length. */
const trueClades = (line) => Object.keys(cladesOf(median(line).newick));

test('support and ages are those counted tree by tree', () => {
  check(({ lines }) => {
    const { nodes } = median(lines.join(''), { support: true });
    const atMeans = median(lines.join(''), { height: 'ancestor' }).nodes;
    for (const node of nodes.filter(({ name }) => !name)) {
      const leaves = leavesOf(nodes, node);
      const heights = lines.map(heightsOf).map((height) => Math.max(...pairsOf(leaves).map((pair) => height(...pair))));
      heights.sort((a, b) => a - b);
      const [count, held] = [heights.length, Math.round(0.95 * heights.length)];
      const mean = heights.reduce((a, b) => a + b) / count;
      expect(node.support).toBe(lines.filter((line) => trueClades(line).includes(leaves.join('|'))).length / count);
      expect(node.ages).toMatchObject({
        median: (heights[(count - 1) >> 1] + heights[count >> 1]) / 2,
        range: [heights[0], heights.at(-1)],
      });
      expect(node.ages.hpd[1] - node.ages.hpd[0]).toBe(
        Math.min(...heights.slice(held - 1).map((high, k) => high - heights[k])),
      );
      expect(node.ages.mean).toBeCloseTo(mean, 10);
      expect(atMeans[nodes.indexOf(node)].height).toBeCloseTo(mean, 10);
    }
  });
});

test('the missing clades are the majority clades that the median lacks', () => {
  let found = 0;
  check(({ lines }) => {
    const { newick, missingClades } = median(lines.join(''), { missingClades: true });
    const all = lines.flatMap(trueClades);
    const expected = [...new Set(all)].filter(
      (clade) => 2 * all.filter((other) => other === clade).length > lines.length && !(clade in cladesOf(newick)),
    );
    expect(missingClades.map(({ taxa }) => taxa.join('|')).sort()).toEqual(expected.sort());
    found += expected.length;
  });
  expect(found).toBeGreaterThan(10);
});

test('support is written as Newick labels', () => {
  expect(median(ab.repeat(3) + ac, { support: true }).newick).toBe('((A:1,B:1)0.75:2,C:3)1;');
});

test('the bootstrap share is the chance that a resample keeps the clade, and repeats with its seed', () => {
  // On three taxa the clade stands while at least 2 of 3 trees drawn have it: 20/27 for a share of 2/3.
  const share = (seed) => median(ab + ab + ac, { bootstrap: 3000, seed }).nodes[1].bootstrap;
  expect(Math.abs(share(1) - 20 / 27)).toBeLessThan(0.03);
  expect(share(1)).toBe(share(1));
  expect(share(2)).not.toBe(share(1));
});

test('collapsing merges only the shorter branches', () => {
  expect(median('(((A:1,B:1):0.5,C:1.5):2,D:3.5);', { collapse: 1 }).newick).toBe('((A:1.5,B:1.5,C:1.5):2,D:3.5);');
  expect(median(ab, { collapse: 2 }).newick).toBe(ab);
});

test('a planted outlier has the highest score', () => {
  const { inputs } = median(simulated('posterior', 40, 10, 1) + simulated('posterior', 1, 10, 2), { outliers: true });
  expect(inputs.toSorted((a, b) => b.score - a.score)[0]).toMatchObject({ tree: 41, line: 41, outlier: true });
});

test('a star comes with a notice that points to clustering', () => {
  expect(median(simulated('discordant', 100, 20)).notices).toContainEqual({
    code: 'STAR',
    message: expect.stringContaining('cluster'),
  });
  expect(median(simulated('posterior', 100, 20)).notices.map(({ code }) => code)).not.toContain('STAR');
});

describe('clusters', () => {
  const parts = [
    [30, 1],
    [20, 2],
    [10, 3],
  ].map(([trees, seed]) => simulated('posterior', trees, 12, seed));

  test.each([1, 2, 3])('recover a planted mixture of three species trees, with seed %i', (seed) => {
    const { assignments, clusters } = clusterTrees(parseTrees(parts.join('')), { k: 3, seed });
    expect(assignments).toEqual([30, 20, 10].flatMap((size, c) => new Array(size).fill(c)));
    expect(clusters.map(({ newick }) => newick)).toEqual(parts.map((part) => median(part).newick));
  });

  test("are never empty, their loss never rises, and it is the sum of their medians' distances", () => {
    check(({ lines }) => {
      const k = Math.min(3, lines.length);
      const { loss, history, assignments } = clusterTrees(parseTrees(lines.join('')), { k, restarts: 1 });
      const sums = Array.from(
        { length: k },
        (_, c) => median(lines.filter((__, i) => assignments[i] === c).join('')).distanceSum,
      );
      expect(sums.reduce((a, b) => a + b)).toBe(loss);
      expect(history).toEqual(history.toSorted((a, b) => b - a));
      expect(history.at(-1)).toBe(loss);
    });
  });

  test('a range of k gives the loss of each', () => {
    const input = parts.join('');
    const losses = runJson(['cluster', '-k', '1-4'], { input }).clusterings.map(({ loss }) => loss);
    expect(losses).toEqual(losses.toSorted((a, b) => b - a));
    expect([losses.length, losses[0]]).toEqual([4, consensus(parseTrees(input)).distanceSum]);
  });
});
