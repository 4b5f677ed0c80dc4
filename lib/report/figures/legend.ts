import { label, MUTED, textWidth, wrapped } from './parts.js';
import type { Mark } from './scene.js';

/** Words, with the symbol that stands before them. Words alone start a new line. */
export interface Entry {
  text: string;
  symbol?: (x: number, y: number) => Mark;
  /** Starts a new line, so that a series stays together. */
  leads?: boolean;
}

const LINE = 16;
const SYMBOL = 18;

/** Sets the entries in lines from `top` down, between `left` and `right`. */
export function legend(entries: Entry[], left: number, right: number, top: number): { marks: Mark[]; height: number } {
  const marks: Mark[] = [];
  let [x, y] = [right, top];
  for (const { text, symbol, leads } of entries) {
    const indent = symbol ? SYMBOL : 0;
    for (const [k, line] of wrapped(text, right - left - indent, 11).entries()) {
      const width = indent + textWidth(line, 11);
      if (!symbol || leads || k > 0 || x + width > right) [x, y] = [left, y + LINE];
      if (symbol && k === 0) marks.push(symbol(x + 7, y - 4));
      marks.push(label(x + indent, y, line, { fill: MUTED }));
      x += width + 8;
    }
  }
  return { marks, height: y - top + 10 };
}
