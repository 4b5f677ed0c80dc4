import { describe, expect, test } from 'vitest';
import { METHODS } from '../../dist/consensus/methods/table.js';
import { formatResult, parseTrees } from '../../dist/index.js';
import { run, runJson, thrown } from '../support/command.js';
import { nexus } from '../support/forms.js';
import { codesOf, leavesOf, median, simulated } from '../support/trees.js';

const nodeOf = ({ nodes }, names) => nodes.find((node) => leavesOf(nodes, node).join('') === names);

describe('dated tips', () => {
  const dated = '((A:3,B:1):1,C:3);((A:5,B:3):1,C:5);((A:2,C:1):2,B:2);';

  test.each(METHODS)('%s keeps the dates, with no negative branch', (method) => {
    const text = simulated('serial', 30, 25);
    const dates = Object.fromEntries(
      median(text.split('\n')[0], { tips: 'dated' }).nodes.map(({ name, height }) => [name, height]),
    );
    for (const height of [undefined, 'typical', 'ancestor-median']) {
      const { nodes } = median(text, { method, tips: 'dated', height });
      for (const node of nodes.slice(1)) {
        expect(node.length).toBeGreaterThanOrEqual(0);
        expect(node.height + node.length).toBeCloseTo(nodes[node.parent].height, 9);
        if (node.name) expect(node.height).toBeCloseTo(dates[node.name], 6);
      }
    }
  });

  test('are the default of the newer methods, and the older ones name the flag', () => {
    const level = median(dated);
    expect([nodeOf(level, 'B').height, level.notices[0].message.includes("`tips: 'dated'`")]).toEqual([0, true]);
    for (const method of ['symmetric', 'mcc']) expect(nodeOf(median(dated, { method }), 'B').height).toBe(2);
    expect(nodeOf(median(dated, { method: 'mcc', tips: 'level' }), 'B').height).toBe(0);
  });

  test('a tip whose date was sampled is summarised like a node', () => {
    const result = median('((A:4,B:1):1,C:5);((A:4,B:2):1,C:5);((A:4,B:3.6):1,C:5);', {
      method: 'mcc',
      tips: 'dated',
      support: true,
    });
    expect(nodeOf(result, 'B')).toMatchObject({ height: 1.8, ages: { median: 2, range: [0.4, 3] } });
  });

  test('a sampled ancestor has its share', () => {
    const result = median(`${'((A:2,F:0):1,C:3);'.repeat(3)}((A:2.5,F:0.5):1,C:3.5);`, { method: 'mcc' });
    expect(nodeOf(result, 'F')).toMatchObject({ height: 2, sampledAncestor: 0.75 });
  });

  test('--youngest puts years on the axis', () => {
    expect(formatResult(median(dated, { method: 'mcc', youngest: 2020 }), 'svg')).toMatch(/>2018<.*>2020</s);
  });
});

test('a clock rate turns lengths into times, unless it is declined or no number', () => {
  const text = nexus(['[&R] [&clockrate=0.5] ((A:1,B:1):1,C:2);']);
  expect(median(text)).toMatchObject({ newick: '((A:2,B:2):2,C:4);', notices: [{ code: 'CLOCK_RATE' }] });
  expect(run(['--no-clock-rate'], { input: text }).stdout).toBe('((A:1,B:1):1,C:2);\n');
  expect(thrown(() => parseTrees(text.replace('0.5', '0'))).message).toContain('`clockRate: false`');
});

test('a mean outside its interval gets a notice, and the median does not move', () => {
  const text = `${'((A:1,B:1):1,C:2);'.repeat(40)}((A:500,B:500):500,C:1000);`;
  expect(codesOf(median(text, { height: 'ancestor' }))).toEqual(['SKEWED_AGES']);
  expect(median(text, { height: 'ancestor-median' })).toMatchObject({ newick: '((A:1,B:1):1,C:2);', notices: [] });
});

describe('annotations', () => {
  const tree = (note) => `((A:1,B:1)${note}:1,C:2);`;
  const summary = (notes, options) => {
    const result = median(notes.map(tree).join(''), options, { annotate: 'all' });
    return { fields: nodeOf(result, 'AB').annotations, result };
  };

  test('numbers, vectors and categories are weighted, over the trees that have the clade', () => {
    const text = `${tree('[&r=1,at={1,10},place="X"]')}${tree('[&r=4,at={3,20},place=Y]')}((A:1,C:1)[&r=99]:1,B:2);`;
    const { annotations } = nodeOf(median(text, { method: 'mcc', weights: [2, 1, 1] }, { annotate: 'all' }), 'AB');
    expect(annotations).toMatchObject({
      r: 2,
      r_median: 1,
      r_range: [1, 4],
      at2_range: [10, 20],
      place: 'X',
      'place.prob': 2 / 3,
      'place.set': ['X', 'Y'],
      'place.set.prob': [2 / 3, 1 / 3],
    });
  });

  test.each([
    ['BEAST 1', '((A:1,B:1):[&r=2]1,C:2);'],
    ['BEAST 2', '((A:1,B:1)[&r=2.0E0]:1,C:2):0.0;'],
    ['MrBayes', '((A:1,B:1):1[&B r 2.0e+00],C:2);'],
    ['RevBayes', '((A[&index=1]:1,B[&index=2]:1)[&index=4]:1[&r=2],C[&index=3]:2)[&index=5]:0;'],
    ['NHX', '((A:1,B:1):1[&&NHX:S=x:r=2],C:2);'],
  ])('are read as %s writes them', (_, text) => {
    expect(nodeOf(median(text, {}, { annotate: ['r'] }), 'AB').annotations).toEqual({
      r: 2,
      r_median: 2,
      'r_95%_HPD': [2, 2],
      r_range: [2, 2],
    });
  });

  test.each([
    [['[&r=1]', '', '[&r=3]'], /absent/],
    [['[&r=1]', '[&r=NaN]', '[&r=3]'], /absent/],
    [['[&r=1]', '[&r=high]', '[&r=3]'], /mixed kinds/],
  ])('%j gets a notice, and no NaN', (notes, phrase) => {
    const { fields, result } = summary(notes);
    expect([fields.r, result.notices.map(({ message }) => message).join()]).toEqual([2, expect.stringMatching(phrase)]);
  });

  test('values stay text in every output', () => {
    const { result } = summary(['[&place="=1+1, <b>x</b>"]', '[&place="=1+1, <b>x</b>",__proto__=3]'], {
      support: true,
    });
    expect(formatResult(result, 'csv')).toContain(`"'=1+1, <b>x</b>"`);
    for (const format of ['svg', 'html'])
      expect(formatResult(result, format, { colourBy: 'place' })).not.toContain('<b>x');
    expect(parseTrees(formatResult(result, 'nexus')).taxa).toEqual(['A', 'B', 'C']);
  });

  test('inspect lists the names, an absent one gets a notice, and without the flag none is kept', () => {
    const input = tree('[&rate=1,place=X]');
    expect(runJson(['inspect'], { input }).annotations).toEqual(['place', 'rate']);
    expect(run(['--annotate', 'rte', '--format', 'json'], { input }).stderr).toMatch(/no annotation "rte".*"rate"/);
    expect(parseTrees(input).data.annotations).toEqual([]);
  });

  test('the memory limit covers them', () => {
    const text = simulated('posterior', 100, 100).replaceAll(':', '[&a=1,b=2,c=3,d=4]:');
    expect(parseTrees(text, { maxMemory: 5e5 }).count).toBe(100);
    expect(thrown(() => parseTrees(text, { maxMemory: 5e5, annotate: 'all' })).code).toBe('MEMORY_LIMIT');
  });
});
