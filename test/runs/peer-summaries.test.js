// The usual summaries, against the programs that users know them from.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Random } from '../../dist/random.js';
import { run, runJson, scratch } from '../support/command.js';
import { findProgram, hasReference, reference } from '../support/environment.js';
import { annotatedClades, lines, mrbayes, python } from '../support/peers.js';
import { cladeSet, simulated, splitSet } from '../support/trees.js';

const ours = (cwd, ...args) => annotatedClades(run([...args, '--format', 'nexus'], { cwd }).stdout);
const near = (value, digits) =>
  Array.isArray(value) ? value.map((one) => near(one, digits)) : expect.closeTo(value, digits);

/** These fields of every clade that has them. */
const fields = (clades, names, change = (value) => value) =>
  Object.entries(clades)
    .flatMap(([clade, node]) =>
      names.filter((name) => name in node).map((name) => [`${clade} ${name}`, change(node[name])]),
    )
    .sort(([a], [b]) => (a < b ? -1 : 1));

describe.skipIf(!findProgram('treeannotator'))('TreeAnnotator', () => {
  function annotator(cwd, ...args) {
    lines('treeannotator', [...args, 'theirs.nex'], cwd);
    return annotatedClades(readFileSync(join(cwd, 'theirs.nex'), 'utf8'));
  }

  test.skipIf(!hasReference)('gives the same MCC tree, ages and rates on the reference data of pythonidae', () => {
    const [cwd, file] = [scratch(), reference('data/pythonidae.beast.mcmc.trees')];
    const theirs = annotator(cwd, '-burninTrees', '100', '-heights', 'ca', file);
    const own = ours(cwd, file, '--burnin', 100, '--method', 'mcc', '--annotate', 'rate');
    const names = ['age', 'rate', 'rate_median', 'rate_95%_HPD', 'rate_range'];
    expect(fields(own, names).length).toBeGreaterThan(300);
    expect(fields(own, names)).toEqual(fields(theirs, names, (value) => near(value, 7)));
  });

  test.skipIf(!hasReference).each([1, 2, 3, 4])('gives the same heights on the reference data dated-%i', (k) => {
    const cwd = scratch({ 'in.trees': gunzipSync(readFileSync(reference(`data/truth/dated-${k}.trees.gz`))) });
    const theirs = annotator(cwd, '-heights', 'ca', 'in.trees');
    const expected = fields(theirs, ['age'], (value) => near(value, 5));
    expect(Object.values(theirs).filter(({ taxa, age }) => taxa.length === 1 && age > 0.01).length).toBeGreaterThan(30);
    expect(fields(ours(cwd, 'in.trees', '--target', 'theirs.nex'), ['age'])).toEqual(expected);
    expect(fields(ours(cwd, 'in.trees', '--method', 'mcc'), ['age'])).toEqual(expected);
  });

  const SAMPLES = ['pythonidae.beast.mcmc.trees', ...[1, 2, 3, 4].map((k) => `truth/dated-${k}.trees.gz`)];
  test.skipIf(!hasReference).each(SAMPLES)('gives the same keep, median and mean on the reference data %s', (name) => {
    const bytes = readFileSync(reference(`data/${name}`));
    const cwd = scratch({ 'in.trees': name.endsWith('.gz') ? gunzipSync(bytes) : bytes });
    const names = ['height', 'length'].flatMap((one) => [one, `${one}_median`, `${one}_95%_HPD`, `${one}_range`]);
    for (const height of ['keep', 'median', 'mean']) {
      const theirs = annotator(cwd, '-heights', height, 'in.trees');
      const own = Object.fromEntries(
        fields(ours(cwd, 'in.trees', '--method', 'mcc', '--height', height), ['branch', ...names]),
      );
      // TreeAnnotator gives the root a length of 0, and a leaf an interval of rounding errors.
      const expected = fields(theirs, ['branch', ...names], (value) => near(value, 5))
        .filter(([key]) => !/ (length|branch)/.test(key) || theirs[key.replace(/ \S+$/, '')].depth > 0 || key in own)
        .filter(([key]) => key in own || key.includes('|') || !key.includes(' height_'));
      expect(expected.length).toBeGreaterThan(300);
      expect(own, height).toMatchObject(Object.fromEntries(expected));
    }
  });

  test('gives the same categories', () => {
    const random = new Random(4);
    const place = () => `[&place="${['Oslo', 'Oslo', 'Oslo', 'Lima', 'Lima', 'Hué'][random.below(6)]}"]`;
    const trees = simulated('posterior', 101, 12)
      .replaceAll('t', '')
      .replace(/[:;]/g, (mark) => place() + mark);
    const numbers = Array.from({ length: 12 }, (_, k) => k + 1);
    const cwd = scratch({
      'in.trees': `#NEXUS\nBegin taxa;\nDimensions ntax=12;\nTaxlabels ${numbers.map((k) => `t${k}`).join(' ')};\nEnd;
Begin trees;\nTranslate\n${numbers.map((k) => `${k} t${k}`).join(',\n')}\n;\n${trees.replace(/^(?=\()/gm, 'tree STATE_0 = [&R] ')}End;\n`,
    });
    const shares = (clades, change) =>
      Object.keys(clades)
        .sort()
        .map((clade) => {
          const node = clades[clade];
          const set = node['place.set'].map((name, k) => [name, change(node['place.set.prob'][k])]);
          return [clade, node.place.split('+').sort(), change(node['place.prob']), Object.fromEntries(set)];
        });
    const theirs = shares(annotator(cwd, 'in.trees'), (value) => near(value, 9));
    expect(shares(ours(cwd, 'in.trees', '--method', 'mcc', '--annotate', 'place'), (value) => value)).toEqual(theirs);
  });
});

describe.skipIf(!python).each(['rooted', 'unrooted'])('DendroPy, on %s trees,', (rooting) => {
  test.each([
    ['majority', 0.5001],
    ['greedy', 0.0001],
  ])('gives the same %s tree', (method, least) => {
    const text = simulated('genes', 401, 25, 3);
    const cwd = scratch({ 'in.nwk': rooting === 'rooted' ? text : text.replace(/^(?=\()/gm, '[&U] ') });
    const script = `import dendropy
trees = dendropy.TreeList.get(path="in.nwk", schema="newick", rooting="force-${rooting}")
print(trees.consensus(min_freq=${least}).as_string("newick", suppress_rooting=True, suppress_annotations=True))`;
    const [[theirs]] = lines(python, ['-c', script], cwd);
    const setOf = rooting === 'rooted' ? cladeSet : splitSet;
    expect(setOf(theirs).length).toBeGreaterThan(8);
    expect(setOf(run(['in.nwk', '--method', method], { cwd }).stdout)).toEqual(setOf(theirs));
  });
});

describe.skipIf(!findProgram('mb'))('MrBayes', () => {
  const RUNS = ['x.nex.run1.t', 'x.nex.run2.t', '--burnin', 50];

  test('dates the certain clades as we do', () => {
    const { cwd, theirs } = mrbayes('prset brlenspr=clock:uniform clockratepr=lognorm(-6,0.5) treeagepr=gamma(50,5);');
    const own = ours(cwd, ...RUNS, '--method', 'majority');
    expect(Object.keys(own).sort()).toEqual(Object.keys(theirs).sort());
    const certain = Object.keys(own).filter((clade) => own[clade].posterior === 1);
    expect(certain.length).toBeGreaterThan(1);
    for (const clade of certain) expect(own[clade].height / theirs[clade].age_mean).toBeCloseTo(1, 6);
  });

  test('gives the same splits, mean lengths and agreement between runs on unrooted trees', () => {
    const { cwd, log, theirs } = mrbayes('');
    const own = ours(cwd, ...RUNS, '--method', 'majority');
    const lengths = (clades, name) =>
      Object.values(clades)
        .filter(({ taxa }) => taxa.length < 7)
        .map((node) => node[name])
        .sort();
    expect(lengths(own, 'branch')).toEqual(near(lengths(theirs, 'length_mean'), 7));
    const { runs } = runJson(['compare', ...RUNS], { cwd });
    const last = (title) =>
      Number([...log.matchAll(new RegExp(`${title} standard deviation of split frequencies = (\\S+)`, 'g'))].at(-1)[1]);
    expect([runs.meanDeviation, runs.greatestDeviation]).toEqual(near([last('Average'), last('Maximum')], 5));
  });
});
