import { describe, expect, test } from 'vitest';
import { consensus, formatResult, parseTrees } from '../../dist/index.js';
import { thrown } from '../support/command.js';
import { nexus } from '../support/forms.js';
import { ladder, median, simulated } from '../support/trees.js';

const ALL = { support: true, outliers: true, missingClades: true };
const [ab, ac] = ['((A:1,B:1):2,C:3);', '((A:1,C:1):2,B:3);'];

test("NEXUS has TreeAnnotator's annotations, and the settings", () => {
  const text = formatResult(median(ab.repeat(4) + ac, ALL, { burnin: 1 }), 'nexus');
  expect(text).toContain('[&posterior=0.75,height=1.5,height_median=1,height_95%_HPD={1,3},height_range={1,3}]:2');
  expect(text).toMatch(/\[tropical-median \d+\.\d+\.\d+: .*burnin=1.*height=typical/);
});

test('TSV lists the inputs, and no name becomes a formula', () => {
  const text = nexus([ab, ab, ac]).replace('t0', "'=SUM(1)'").replace('t1', "'@x\ty'");
  const rows = formatResult(median(text, ALL), 'tsv')
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  expect(rows[0]).toEqual(['file', 'tree', 'name', 'distance', 'score', 'outlier']);
  expect(rows.slice(1).map((row) => row.slice(1, 4))).toEqual([
    ['1', "'=SUM(1)", '2'],
    ['2', "'@x\\x09y", '2'],
    ['3', 't2', '8'],
  ]);
  expect(thrown(() => formatResult(median(ab), 'tsv')).message).toContain('outliers');
});

test('the text drawing has each taxon, and passes no control character to the terminal', () => {
  const text = formatResult(median("((A:1,'B\x1b[31m':1):2,C:3);"), 'text');
  expect(text).toMatch(/ A\n.* B\\x1b\[31m\n.* C\n/s);
});

describe.each(['svg', 'html', 'text', 'nexus', 'tsv', 'json'])('%s', (format) => {
  test.each([
    ['two taxa', '(A:1,B:1);'],
    ['height 0', '(A:0,B:0,C:0);'],
    ['a tiny scale', ab.replace(/\d/g, '$&e-9')],
    ['a ladder', ladder(Array.from({ length: 900 }, (_, k) => `t${k}`))],
    ['a star', simulated('discordant', 50, 30)],
  ])('is well-formed for %s', (_, text) => {
    expect(formatResult(median(text, ALL), format).replace(/base64,[^"]*/g, '')).not.toMatch(/NaN|Infinity|undefined/);
  });

  test('can be made from a stored JSON result', () => {
    const result = consensus(parseTrees(simulated('posterior', 20, 8)), ALL);
    expect(formatResult(JSON.parse(formatResult(result, 'json')), format)).toBe(formatResult(result, format));
  });
});
