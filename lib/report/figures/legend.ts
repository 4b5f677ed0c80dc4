import { axis, box, label, MUTED, textWidth, ticksToFit, wrapped } from './parts.js';
import type { Mark, Paint } from './scene.js';

/** Words, with the symbol that stands before them. Words alone start a new line. */
export interface Entry {
  text: string;
  symbol?: (x: number, y: number, fontSize: number) => Mark;
  /** A colour bar, below the words. */
  bar?: { colours: string[]; least: number; most: number };
  /** Starts a new line, so that a series stays together. */
  leads?: boolean;
}

/** `thickness` is in font sizes. */
export const swatch =
  (paint: Paint, thickness: number): Entry['symbol'] =>
  (x, y, size) =>
    box(x - 0.65 * size, y - (thickness * size) / 2, 1.3 * size, thickness * size, paint);

function colourBar(
  { colours, least, most }: Required<Entry>['bar'],
  left: number,
  length: number,
  top: number,
  size: number,
): Mark[] {
  const step = length / colours.length;
  return [
    // Each part runs on under the next, so that no seam shows.
    ...colours.map((fill, k) => box(left + k * step, top, Math.min(2 * step, length - k * step), 0.8 * size, { fill })),
    ...axis(
      ticksToFit(least, most, length, size),
      (tick) => left + (length * (tick - least)) / (most - least),
      [left, left + length],
      top + 0.8 * size,
      1,
      size,
    ),
  ];
}

/** Sets the entries in lines from `top` down, between `left` and `right`. */
export function legend(
  entries: Entry[],
  left: number,
  right: number,
  top: number,
  size = 11,
): { marks: Mark[]; height: number } {
  const marks: Mark[] = [];
  let [x, y] = [right, top];
  for (const { text, symbol, leads, bar } of entries) {
    const indent = symbol ? 1.65 * size : 0;
    for (const [k, line] of wrapped(text, right - left - indent, size).entries()) {
      const width = indent + textWidth(line, size);
      if (!symbol || leads || k > 0 || x + width > right) [x, y] = [left, y + 1.45 * size];
      if (symbol && k === 0) marks.push(symbol(x + 0.65 * size, y - 0.35 * size, size));
      marks.push(label(x + indent, y, line, { fill: MUTED, size }));
      x += width + 0.9 * size;
    }
    if (!bar) continue;
    marks.push(...colourBar(bar, left + size, Math.min(24 * size, right - left - 3 * size), y + 0.6 * size, size));
    [x, y] = [right, y + 3.1 * size];
  }
  return { marks, height: y - top + 0.7 * size };
}
