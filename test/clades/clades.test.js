import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { countFrequent, tableOf } from '../../dist/clades/table.js';
import { METHODS } from '../../dist/consensus/methods/table.js';
import { solverFor } from '../../dist/engines/select.js';
import { compareMethods, consensus, consensusAsync, formatResult, parseTrees, readTrees } from '../../dist/index.js';
import { LIMITS } from '../../dist/limits.js';
import { nodeHost } from '../../dist/node/host.js';
import { run, runJson, scratch, thrown } from '../support/command.js';
import { hasEngine, hasReference, reference, referenceJson } from '../support/environment.js';
import { patched } from '../support/patch.js';
import { cladeSet, cladesOf, codesOf, median, simulated, splitSet, toNewick, treeSets } from '../support/trees.js';

const CLADE_METHODS = ['majority', 'greedy', 'mcc', 'hipstr', 'ccd0'];
const [ab, ac] = ['((A:1,B:1):2,C:3);', '((A:2,C:2):3,B:5);'];
const topologies = { topologies: true };

test.skipIf(!hasReference).each(referenceJson('data/expected-summaries.json'))(
  'reference data: summaries %# $file',
  async ({ file, text, burnin, majorityClades, logCredibility }) => {
    const trees = file ? await readTrees(reference('data', file), { burnin }) : parseTrees(text);
    expect(consensus(trees, { method: 'majority' }).nodes.length - trees.taxa.length - 1).toBe(majorityClades);
    for (const [method, value] of Object.entries(logCredibility))
      expect(consensus(trees, { method }).logCredibility).toBeCloseTo(value, 9);
  },
);

describe('against a search of all trees', () => {
  /** Each as a list of [clade, one child, the other]. */
  function allTrees([first, ...rest]) {
    if (rest.length === 0) return [[]];
    return Array.from({ length: 2 ** rest.length - 1 }, (_, bits) => {
      const [a, b] = [[first, ...rest.filter((_, k) => (bits >> k) & 1)], rest.filter((_, k) => !((bits >> k) & 1))];
      const split = [[first, ...rest], a, b].map((names) => names.join('|'));
      return allTrees(a).flatMap((left) => allTrees(b).map((right) => [split, ...left, ...right]));
    }).flat();
  }
  const ALL = allTrees([...'ABCDEF']);
  const tree = fc.record({
    leaves: fc.shuffledSubarray([...'ABCDEF'], { minLength: 6 }),
    gaps: fc.shuffledSubarray([1, 2, 3, 4, 5], { minLength: 5 }),
  });

  test('mcc, hipstr and ccd0 are the most credible of their kinds', () => {
    const gains = { hipstr: 0, ccd0: 0 };
    const property = fc.property(
      fc.array(fc.tuple(tree, fc.integer({ min: 1, max: 3 })), { minLength: 8, maxLength: 40, size: 'max' }),
      (sample) => {
        const texts = sample.map(([one]) => toNewick(one));
        const weights = sample.map(([, weight]) => weight);
        const inputs = texts.map((text) => new Set([...Object.keys(cladesOf(text)), ...'ABCDEF']));
        const held = new Map();
        for (const [k, clades] of inputs.entries())
          for (const clade of clades) held.set(clade, (held.get(clade) ?? 0) + weights[k]);
        const score = (splits) =>
          splits.reduce((sum, [clade]) => sum + Math.log((held.get(clade) ?? 0) / held.get('A')), 0);
        const has = (input, split) => split.every((clade) => input.has(clade));
        const possible = ALL.filter((splits) => Number.isFinite(score(splits)));
        const best = (allows) => Math.max(...possible.filter(allows).map(score));
        const expected = {
          mcc: best((splits) => inputs.some((input) => splits.every((split) => has(input, split)))),
          hipstr: best((splits) => splits.every((split) => inputs.some((input) => has(input, split)))),
          ccd0: best(() => true),
        };
        for (const [method, value] of Object.entries(expected))
          expect(median(texts.join(''), { method, weights }).logCredibility).toBeCloseTo(value, 9);
        gains.hipstr += expected.hipstr > expected.mcc + 1e-9;
        gains.ccd0 += expected.ccd0 > expected.hipstr + 1e-9;
      },
    );
    fc.assert(property, { numRuns: 80 });
    expect(Math.min(gains.hipstr, gains.ccd0)).toBeGreaterThan(0);
  });
});

describe.each([...CLADE_METHODS, 'symmetric', 'njst'])('%s', (method) => {
  const essence = ({ newick, logCredibility }) => ({ newick, logCredibility });

  test('does not depend on the order of trees or children, and takes a weight as copies', () => {
    const property = fc.property(treeSets, ({ trees, lines }) => {
      const options = { method, support: true };
      const expected = essence(median([...lines, lines[0]].join(''), options));
      const weights = lines.map((_, k) => (k === lines.length - 1 ? 2 : 1));
      expect(essence(median(lines.toReversed().join(''), { ...options, weights }))).toEqual(expected);
      // Mirrored, a binary tree with tied heights would be another tree.
      const mirrored = trees.map((one, k) =>
        one.flat ? toNewick({ ...one, leaves: one.leaves.toReversed(), gaps: one.gaps.toReversed() }) : lines[k],
      );
      expect(essence(median([...mirrored, lines[0]].join(''), options))).toEqual(expected);
      expect(expected.newick).not.toMatch(/:-|NaN/);
    });
    fc.assert(property, { numRuns: 150 });
  });

  test('has every height, extra and output, on threads too', async () => {
    const trees = parseTrees(simulated('genes', 40, 12));
    for (const height of ['typical', 'tallest', 'ancestor', 'ancestor-median', 'branches', 50]) {
      const options = { method, height, support: true, bootstrap: 5, outliers: true, missingClades: true };
      const result = consensus(trees, options);
      expect(result.nodes[0]).toMatchObject({ support: 1, bootstrap: 1, ...(height === 50 && { height }) });
      expect(result.nodes.filter(({ length }) => !(length >= 0))).toEqual([]);
      for (const format of ['nexus', 'tsv', 'csv', 'svg', 'text', 'html', 'json'])
        expect(formatResult(result, format).replace(/base64,[^"]*/g, '')).not.toMatch(/NaN|Infinity|undefined/);
      if (height === 50) expect(await consensusAsync(trees, options)).toEqual(result);
    }
  });
});

test('batch runs every method', () => {
  const jobs = METHODS.map((method) => ({ id: method, inputs: ['a.nwk'], method }));
  const cwd = scratch({ 'a.nwk': simulated('genes', 20, 8), 'jobs.json': JSON.stringify(jobs) });
  expect(run(['batch', '--manifest', 'jobs.json', '--out', 'out'], { cwd })).toMatchObject({ status: 0 });
  expect(run(['out/ccd0.nwk'], { cwd }).stdout).toBe(
    run([], { input: run(['a.nwk', '--method', 'ccd0'], { cwd }).stdout }).stdout,
  );
});

test.skipIf(!hasEngine('native'))('the addon lists the same clades as TypeScript', () => {
  for (const kind of ['genes', 'random']) {
    const { data } = parseTrees(simulated(kind, 150, 60));
    for (const gaps of [data.levels, data.heights]) {
      const [native, plain] = ['native', 'typescript'].map((engine) =>
        tableOf(data.order, gaps, solverFor(nodeHost, { engine })),
      );
      expect(native).toEqual(plain);
    }
  }
});

test.skipIf(!hasEngine('native')).each([
  ['posterior', () => 2, 1],
  ['genes', (tree) => tree % 3, 1],
  // The second tree is none of those that propose clades.
  ['random', (tree) => (tree === 1 ? 149 : 1), 2],
])('the frequent clades of %s trees are those of the whole table', (kind, weightOf, passes) => {
  const { data, count } = parseTrees(simulated(kind, 150, 60));
  const weights = Float64Array.from({ length: count }, (_, tree) => weightOf(tree));
  const frequent = ({ clades, held }) =>
    [...held].flatMap((weight, k) => (2 * weight >= held[0] ? `${clades.members(k).toSorted()} ${weight}` : [])).sort();
  const [native, plain] = ['native', 'typescript'].map((engine) => solverFor(nodeHost, { engine }));
  const counting = vi.spyOn(native.engine, 'countFrequent');
  for (const gaps of [data.levels, data.heights]) {
    const table = tableOf(data.order, gaps, plain);
    const expected = frequent({ clades: table, held: table.weigh(weights) });
    expect(expected.length).toBeGreaterThan(70);
    for (const solver of [native, plain])
      expect(frequent(countFrequent(data.order, gaps, weights, solver))).toEqual(expected);
    expect(counting.mock.results.at(-1).value.passes).toBe(passes);
  }
  counting.mockRestore();
});

test('a threshold is exceeded, and 1 is the strict consensus', () => {
  const count = (text, threshold) => cladeSet(median(text, { method: 'majority', threshold }).newick).length;
  expect([count(ab + ac), count(ab + ac, 0.4), count(ab.repeat(3) + ac, 0.75), count(ab.repeat(3) + ac, 0.7)]).toEqual([
    0, 1, 0, 1,
  ]);
  expect([count(ab + ab, 1), count(ab.repeat(9) + ac, 1)]).toEqual([1, 0]);
  expect(thrown(() => median(ab, { threshold: 0.7 })).message).toContain("method: 'majority'");
});

test('heights are those of ancestors for clock-like trees, and else mean lengths', () => {
  expect(median(ab + ab + ac.replaceAll('2', '1').replace('5', '4'), { method: 'greedy' }).settings.height).toBe(
    'ancestor',
  );
  const uneven = '((A:1,B:2):1,C:1);((A:3,B:2):3,C:2);((A:2,C:3):9,B:5);';
  expect(median(uneven, { method: 'majority' })).toMatchObject({ newick: '((A:2,B:3):2,C:2);', notices: [] });
});

test('unrooted trees and bare topologies need the reading option, and a clade method', () => {
  const bare = '(A,B,(C,(D,E)));(E,D,(C,(B,A)));(A,C,(B,(D,E)));';
  expect(thrown(() => parseTrees(bare)).code).toBe('BAD_LENGTH');
  expect(thrown(() => median(bare, {}, topologies)).message).toMatch(/majority.*-wbtl/);
  const result = median(bare, { method: 'majority', support: true }, topologies);
  expect(result).toMatchObject({ unrooted: true, cladogram: true, metric: 'robinson-foulds', distances: [0, 0, 2] });
  expect(splitSet(result.newick)).toEqual(['C|D|E', 'D|E']);
  expect(thrown(() => median(bare, { method: 'mcc', height: 'ancestor' }, topologies)).message).toContain(
    'needs branch lengths',
  );
});

test('polytomies get a notice from the methods that prefer them', () => {
  const codes = (method) => codesOf(median(`${ab}(A:3,B:3,C:3);`, { method }));
  expect([codes('mcc'), codes('greedy')]).toEqual([['POLYTOMIES'], []]);
});

test('ccd0 refuses too many pairs of clades, and names hipstr', () => {
  const error = patched(LIMITS, 'cladePairs', 100, () =>
    thrown(() => median(simulated('random', 30, 20), { method: 'ccd0' })),
  );
  expect(error).toMatchObject({ code: 'LIMIT_EXCEEDED', message: expect.stringContaining('hipstr') });
});

describe('a target', () => {
  const target = (text) => parseTrees(text, topologies);

  test('keeps its clades, even those that no tree has, and loses its further taxa', () => {
    const result = median(ab + ac, { target: target('((B,C),(A,X));'), support: true });
    expect(result.newick).toBe('(A:4,(B:4,C:4)0:0)1;');
    expect(result.logCredibility).toBeUndefined();
  });

  test.each([
    [{ target: target('(A,B);') }, /lacks "C"/],
    [{ target: target(ab + ab) }, /one tree/],
    [{ target: target(ab), method: 'mcc' }, /`method`/],
    [{ target: target(ab), bootstrap: 3 }, /`bootstrap`/],
  ])('is refused when it cannot serve (%#)', (options, phrase) =>
    expect(thrown(() => median(ab, options)).message).toMatch(phrase),
  );
});

describe('what a tropical consensus is worth', () => {
  test('the notice counts what the supports and the majority tree show', () => {
    let notices = 0;
    for (let seed = 1; seed < 12; seed++) {
      const text = simulated('genes', 21, 30, seed);
      const result = median(text, { support: true });
      const own = cladeSet(result.newick);
      const lacking = cladeSet(median(text, { method: 'majority' }).newick).filter((clade) => !own.includes(clade));
      const message = result.notices.find(({ code }) => code === 'MINORITY_CLADES')?.message ?? '';
      const counted = ['has', 'lacks'].map((verb) =>
        Number(new RegExp(`${verb} (\\d+) clade`).exec(message)?.[1] ?? 0),
      );
      expect(counted).toEqual([result.nodes.filter(({ support }) => support < 0.5).length, lacking.length]);
      notices += Boolean(message);
    }
    expect(notices).toBeGreaterThan(3);
  });

  test('a star names the plan before cluster', () => {
    expect(median(simulated('discordant', 50, 30)).notices[0].message).toMatch(/star.*planConsensus.*cluster/);
  });
});

describe('compare', () => {
  const text = simulated('genes', 60, 16, 2);

  test('gives each method as consensus does, and their distances', () => {
    const truth = text.split('\n')[0];
    const { methods, robinsonFoulds } = compareMethods(parseTrees(text), { reference: parseTrees(truth) });
    const sets = methods.map(({ newick }) => cladeSet(newick));
    const absent = (some, others) => some.filter((clade) => !others.includes(clade)).length;
    for (const [k, scores] of methods.entries()) {
      const result = median(text, { method: scores.method });
      expect(scores).toMatchObject({
        newick: result.newick,
        clades: sets[k].length,
        lackingClades: absent(sets[2], sets[k]),
        falseClades: absent(sets[k], cladeSet(truth)),
        missedClades: absent(cladeSet(truth), sets[k]),
        [scores.method === 'symmetric' ? 'symmetricSum' : 'asymmetricSum']: result.distanceSum,
      });
      expect(robinsonFoulds[k]).toEqual(sets.map((other) => absent(sets[k], other) + absent(other, sets[k])));
      expect(scores.asymmetricSum).toBeGreaterThanOrEqual(methods[0].asymmetricSum);
      expect(scores.symmetricSum).toBeGreaterThanOrEqual(methods[1].symmetricSum);
    }
  });

  test('finds a wandering taxon, and runs that disagree', () => {
    const tree = (host) =>
      '(((A:1,B:1):1,(C:1,D:1):1):1,((E:1,F:1):1,G:2):1);'.replace(`${host}:`, `(${host}:0,Rogue:0):`);
    const cwd = scratch({ one: [...'ABC'].map(tree).join(''), two: [...'DEF'].map(tree).join('') });
    const { wandering, runs } = runJson(['compare', 'one', 'two'], { cwd });
    expect([wandering[0].taxon, runs.runs, runs.greatestDeviation > 0.4]).toEqual(['Rogue', 2, true]);
    expect(run(['compare', 'one', 'two'], { cwd }).stdout).toMatch(/hipstr.*Rogue/s);
  });

  test('skips the tropical methods where they cannot run, and says why', () => {
    const { skipped, methods } = compareMethods(parseTrees('(A,B,(C,D));(A,B,(C,D));', topologies));
    expect([skipped.map(({ method }) => method), methods.length]).toEqual([['median', 'symmetric'], 5]);
  });
});
