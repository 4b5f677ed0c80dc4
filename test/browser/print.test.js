// Figures at a journal's widths, measured as a browser draws them.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatResult } from '../../dist/index.js';
import { hasChromium, useChromium } from '../support/browser.js';
import { scratch } from '../support/command.js';
import { median, simulated } from '../support/trees.js';

/** Runs in the page. Lengths are CSS pixels, of which 8 are 6 points. */
function measure() {
  const frame = document.documentElement.getBoundingClientRect();
  const texts = [...document.querySelectorAll('text')].map((text) => {
    const [{ x, width }, matrix, size] = [text.getBBox(), text.getCTM(), Number(text.getAttribute('font-size'))];
    // From the baseline to the height of a capital.
    const box = { x, width, y: text.y.baseVal[0].value - 0.72 * size, height: 0.72 * size };
    const ink = [0, 0.5, 1].flatMap((v) =>
      Array.from({ length: 13 }, (_, u) =>
        new DOMPoint(x + (u * width) / 12, box.y + v * box.height).matrixTransform(matrix),
      ),
    );
    return {
      text,
      box,
      ink,
      inverse: matrix.inverse(),
      size: size * Math.hypot(matrix.a, matrix.b),
      rect: text.getBoundingClientRect(),
    };
  });
  const areNear = (a, b) => a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;
  const covers = ({ box, inverse }, spot) => {
    const { x, y } = spot.matrixTransform(inverse);
    return x > box.x && x < box.x + box.width && y > box.y && y < box.y + box.height;
  };
  const bars = [...document.querySelectorAll('.bars path')].map((bar) => ({ bar, rect: bar.getBoundingClientRect() }));
  const touches = (one) =>
    texts.some(
      (other) => other !== one && areNear(one.rect, other.rect) && other.ink.some((spot) => covers(one, spot)),
    ) ||
    bars.some(({ bar, rect }) => areNear(one.rect, rect) && one.ink.some((spot) => bar.isPointInFill(spot))) ||
    one.ink.some(({ x, y }) => x < -0.5 || y < 0 || x > frame.width + 0.5 || y > frame.height);
  const tree = [...document.querySelectorAll('.branches, .bars path')].map((part) => part.getBoundingClientRect());
  return {
    millimetres: [frame.width, frame.height].map((pixels) => Math.round((pixels * 25.4) / 96)),
    points: 0.75 * Math.min(...texts.map(({ size }) => size)),
    touching: texts.filter(touches).map(({ text }) => text.textContent),
    share: (Math.max(...tree.map(({ right }) => right)) - Math.min(...tree.map(({ left }) => left))) / frame.width,
    names: document.querySelectorAll('.taxa text').length,
    numbers: document.querySelectorAll('[data-label]').length,
  };
}

describe.skipIf(!hasChromium).each([20, 100, 1000])('a figure of %i taxa', (taxa) => {
  const openFile = useChromium();
  const trees = simulated('posterior', 30, taxa).replace(/t(?=\d)/g, 'Drosophila_sp_');
  const result = median(trees, { method: 'hipstr', height: 'ancestor-median', support: true });
  const sizes = taxa === 1000 ? ['85x230', '180x230', '180'] : ['85', '180'];

  test.each(['rectangular', 'cladogram', 'circular'].flatMap((layout) => sizes.map((size) => [layout, size])))(
    'is legible, %s at %s mm, and says what it leaves out',
    async (layout, size) => {
      let said = '';
      const svg = formatResult(result, 'svg', { layout, size, onNotice: ({ message }) => (said += message) });
      const found = await (await openFile(join(scratch({ 'x.svg': svg }), 'x.svg'))).evaluate(measure);
      expect(found.millimetres.join('x').startsWith(size), found.millimetres).toBe(true);
      expect(found.touching).toEqual([]);
      expect(found.points).toBeGreaterThan(5.99);
      expect(found.share).toBeGreaterThan(0.5);
      const lost = (what) => Number(new RegExp(`(?:leaves out|and) (\\d+) ${what}`).exec(said)?.[1] ?? 0);
      expect([found.names + lost('name'), found.numbers + lost('number')]).toEqual([taxa, taxa - 2]);
      if (layout !== 'circular' && !size.includes('x')) expect(said).not.toContain('leaves out');
    },
  );
});
