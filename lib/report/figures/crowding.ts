// Which names and numbers can be set without touching anything else.

import type { TreeNode } from '../../trees/nodes.js';
import { type Fit, LEAST_PITCH } from './fit.js';
import { numberRuns, type Outline, runOf } from './outline.js';

/** A strip along a row: its runs, and half its thickness. */
type Strip = readonly [start: number, end: number, half: number];

/** A leaf's bar is only half a row from the numbers. */
export const barHalf = ({ frame, small }: Fit, run: number, { children }: TreeNode): number =>
  Math.max(0.2, Math.min(0.25 * small, (children.length === 0 ? 0.15 : 0.25) * frame.pitchAt(run)));

/** By node. */
export interface Lettered {
  hasName: boolean[];
  hasNumber: boolean[];
  lostNames: number;
  lostNumbers: number;
}

export function lettered(outline: Outline, fit: Fit): Lettered {
  const { nodes, rows, heights, bases, bars, names, numbers, rowCount } = outline;
  const { frame, font, small, plot } = fit;
  const run = (height: number): number => runOf(outline, plot, height);
  const taken = Array.from({ length: 2 * rowCount }, (): Strip[] => []);
  const take = (row: number, ...strip: Strip): boolean => taken[2 * row].push(strip) > 0;
  const tryTo = (row: number, start: number, end: number, half: number): boolean => {
    const near = Math.ceil((4 * half) / frame.pitchAt(start));
    for (let at = Math.max(0, 2 * row - near); at <= 2 * row + near && at < taken.length; at++)
      for (const [from, to, other] of taken[at]) {
        const apart = Math.abs(at / 2 - row) * frame.pitchAt(Math.max(start, from));
        if (from < end + 1 && start - 1 < to && apart < half + other) return false;
      }
    return take(row, start, end, half);
  };

  for (const [id, { parent, folded }] of nodes.entries()) {
    const [own, bar] = [run(heights[id]), bars[id]];
    const above = parent === null ? own : run(heights[parent]);
    take(rows[id], Math.min(above, own), Math.max(above, own), 0.5);
    if (bar) take(rows[id], run(bar[1]), run(bar[0]), barHalf(fit, run(bar[0]), nodes[id]));
    for (const side of folded ? [-1, 1] : []) take(rows[id] + side, own, run(bases[id]), 0.5);
  }

  // Folded and large clades choose first.
  const sizes = nodes.map(({ folded, children }) => folded?.taxa ?? Number(children.length === 0));
  for (let id = nodes.length - 1; id > 0; id--) sizes[nodes[id].parent as number] += sizes[id];
  const result = { hasName: names.map(() => false), hasNumber: names.map(() => false), lostNames: 0, lostNumbers: 0 };
  const order = Array.from(nodes.keys()).sort((a, b) => sizes[b] - sizes[a] || a - b);
  for (const id of order.filter((one) => names[one])) {
    result.hasName[id] = tryTo(rows[id], fit.names, fit.names + fit.nameWidth, 0.495 * LEAST_PITCH * font);
    result.lostNames += Number(!result.hasName[id]);
  }
  for (const id of order.filter((one) => numbers[one])) {
    const [start, end] = numberRuns(outline, plot, small, id);
    result.hasNumber[id] =
      end < fit.names && tryTo(rows[id], start, end, (/[(/]/.test(numbers[id]) ? 0.5 : 0.42) * small);
    result.lostNumbers += Number(!result.hasNumber[id]);
  }
  return result;
}
