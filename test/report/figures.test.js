import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatResult, renderFigure } from '../../dist/index.js';
import { run, scratch, thrown } from '../support/command.js';
import { example, findProgram } from '../support/environment.js';
import { lines } from '../support/peers.js';
import { ladder, median, simulated } from '../support/trees.js';

const ab = '((A:1,B:1):2,C:3);';
const svgOf = (text, options, figure, reading) =>
  formatResult(median(text, { support: true, ...options }, reading), 'svg', figure);
const names = (svg) => Array.from(/class="taxa".*?<\/g>/s.exec(svg)[0].matchAll(/>([^<\n]+)</g), ([, name]) => name);

describe('files', () => {
  test.skipIf(!findProgram('pdftotext'))('a PDF is a drawing with text, of the size asked for', () => {
    const cwd = scratch();
    expect(
      run([example('posterior.nwk'), '-o', 'x.pdf', '--size', '85x120', '--axis-title', 'Million years'], { cwd })
        .status,
    ).toBe(0);
    expect(lines('pdftotext', ['x.pdf', '-'], cwd).flat()).toEqual(expect.arrayContaining(['t16', 'Million years']));
    expect(lines('pdfimages', ['-list', 'x.pdf'], cwd).length).toBe(2);
    const size = /Page size: +([\d.]+) x ([\d.]+)/.exec(lines('pdfinfo', ['x.pdf'], cwd).join('\n')).slice(1);
    expect(size.map((points) => (points * 25.4) / 72)).toEqual([expect.closeTo(85, -0.5), expect.closeTo(120, -0.5)]);
  });

  test('a PNG has 300 dots an inch, and one too large to read is refused', async () => {
    const cwd = scratch();
    run(['-o', 'x.png', '--size', 127], { cwd, input: ab });
    const png = readFileSync(join(cwd, 'x.png'));
    expect([png.toString('latin1', 1, 4), png.readUInt32BE(16)]).toEqual(['PNG', 1500]);
    const tall = median(ladder(Array.from({ length: 4000 }, (_, k) => `t${k}`)));
    await expect(renderFigure(tall, 'png')).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });

  test('a name that ends in .csv keeps its old content, with a notice', () => {
    const cwd = scratch();
    expect(run(['-o', 'x.csv'], { cwd, input: ab }).stderr).toContain('--format csv');
    expect(readFileSync(join(cwd, 'x.csv'), 'utf8')).toBe(`${ab}\n`);
    expect(run(['--format', 'csv', '--table', 'clades'], { input: ab }).stdout.split('\n').length).toBe(7);
  });
});

test('each option changes the figure as it says', () => {
  const text = `${'(((A:1,B:1):1,C:2):1,D:3);'.repeat(3)}(((A:1,C:1):1.5,B:2.5):1,D:3.5);`;
  const draw = (figure) => svgOf(text, { method: 'mcc' }, figure);
  expect([names(draw()).join(''), names(draw({ ladderise: true })).join('')]).toEqual(['ABCD', 'DCAB']);
  for (const [figure, mark] of [
    [{ bars: false }, 'HPD'],
    [{ minSupport: 0.8 }, '>0.75<'],
    [{ layout: 'cladogram' }, 'HPD'],
  ])
    expect([draw().includes(mark), draw(figure).includes(mark)]).toEqual([true, false]);
  for (const [figure, mark] of [
    [{ italic: true }, 'italic'],
    [{ layout: 'circular' }, 'rotate'],
    [{ axisTitle: 'A<B' }, 'A&'],
  ])
    expect([draw().includes(mark), draw(figure).includes(mark)]).toEqual([false, true]);
  expect(thrown(() => draw({ colourBy: 'rate' })).message).toContain('rate');
  expect(run(['--italic'], { input: ab })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--format svg'),
  });
});

test('tropical heights are said not to be ages', () => {
  const caveats = [{}, { method: 'symmetric' }, { height: 'ancestor' }, { method: 'mcc' }].map((options) =>
    /not ages/.test(svgOf(ab, options)),
  );
  expect(caveats).toEqual([true, true, false, false]);
});

test('the numbers of an axis have one style', () => {
  for (const scale of ['e-9', 'e-4', 'e-1', 'e3', 'e7', 'e21']) {
    const svg = svgOf(ab.replace(/\d/g, `$&${scale}`));
    const ticks = Array.from(svg.matchAll(/text-anchor="middle">([^<]*)</g), ([, text]) => text).filter(
      (text) => Number(text) !== 0,
    );
    expect([
      ticks.length > 1,
      new Set(ticks.map((text) => text.replace(/^\d+/, '').replace(/\.\d+/, (digits) => digits.length))).size,
    ]).toEqual([true, 1]);
  }
});

test('the report compares methods and runs, and cluster has a page', () => {
  const cwd = scratch({ one: simulated('genes', 30, 10, 1), two: simulated('genes', 30, 10, 2) });
  expect(run(['one', 'two', '--format', 'html'], { cwd }).stdout).toMatch(
    /^(?=.*hipstr)(?=.*burn-in)(?=.*standard deviation)(?=.*wander)/is,
  );
  expect(run(['cluster', 'one', 'two', '-k', 2, '--format', 'html'], { cwd }).stdout).toMatch(
    /Cluster 0.*<svg.*Cluster 1.*<svg/s,
  );
});

test('points are drawn in three coordinates, and refused in others', () => {
  expect(run(['points', example('sites.csv'), '--format', 'svg']).stdout).toMatch(/hull.*Fermat/is);
  expect(run(['points', '--format', 'svg'], { input: '1,2,3,4\n4,3,2,2\n' }).stderr).toContain('three');
});
