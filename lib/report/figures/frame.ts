// Where the rows and heights of a tree go on the page, across it or round a circle.
//
// Leaves take rows 0, 1, 2, ..., and an inner node the half row between two of its children. No other node has that
// row, and no branch crosses it beyond the node, so a label there can be read as no other node's.
import { coordinate } from '../markup.js';
import { at, axis, GRID, label, MUTED, path, type Spot } from './parts.js';
import type { Lettering, Mark } from './scene.js';

export interface Frame {
  /** `run` is in pixels from the greatest height shown towards the leaves. */
  spot(run: number, row: number): Spot;
  /** The part of a path that goes on from one row to another at one run. */
  across(run: number, from: number, to: number): string;
  /** Text that starts at `run` and goes on towards the leaves. */
  text(run: number, row: number, text: string, lettering: Lettering): Mark;
  /** The axis and its rules. */
  scale(ticks: number[], runOf: (tick: number) => number, title: string): Mark[];
  width: number;
  /** Of all that it draws. */
  bottom: number;
}

export const MARGIN = 24;
/** From this many rows on, the axis is repeated at the top. */
const TALL = 50;
export const AXIS_HEIGHT = 46;
export const topOf = (rows: number): number => (rows > TALL ? 34 : 10);

/** `plot` is the run of height 0, and `length` that of the end of the longest name. */
export function straightFrame(rows: number, pitch: number, plot: number, length: number, hasAxis: boolean): Frame {
  const top = topOf(rows);
  const base = top + pitch * rows + 6;
  const spot = (run: number, row: number): Spot => [MARGIN + run, top + pitch * (row + 0.5)];
  return {
    spot,
    across: (run, _, to) => `V${coordinate(spot(run, to)[1])}`,
    text: (run, row, text, lettering) =>
      label(MARGIN + run, spot(run, row)[1] + 0.35 * lettering.size, text, lettering),
    scale(ticks, runOf, title) {
      const xOf = (tick: number): number => MARGIN + runOf(tick);
      return [
        path(ticks.map((tick) => `M${at([xOf(tick), top])}V${coordinate(base)}`).join(''), { stroke: GRID }),
        ...axis(ticks, xOf, [MARGIN, MARGIN + plot], base),
        ...(rows > TALL ? axis(ticks, xOf, [MARGIN, MARGIN + plot], top - 4, -1) : []),
        label(MARGIN, base + 36, title, { size: 12 }),
      ];
    },
    width: MARGIN + length + 12,
    bottom: base + (hasAxis ? AXIS_HEIGHT : 0),
  };
}

/** The rows take this much of the circle. The axis stands in the rest. */
export const TURN = 2 * Math.PI * 0.9;

/** `hole` is the radius at run 0. */
export function roundFrame(rows: number, hole: number, plot: number, length: number): Frame {
  const middle = hole + length + 12;
  const angleOf = (row: number): number => Math.PI / 10 + (TURN * (row + 0.5)) / rows;
  const spot = (run: number, row: number): Spot => [
    middle + (hole + run) * Math.cos(angleOf(row)),
    middle + (hole + run) * Math.sin(angleOf(row)),
  ];
  const across = (run: number, from: number, to: number): string =>
    `A${at([hole + run, hole + run])} 0 ${Number(Math.abs(angleOf(to) - angleOf(from)) > Math.PI)} ${Number(to > from)} ${at(spot(run, to))}`;
  return {
    spot,
    across,
    text(run, row, text, lettering) {
      // On the left half it is turned over, so that nothing stands on its head.
      const angle = angleOf(row);
      const side = Math.cos(angle) < 0 ? -1 : 1;
      const [x, y] = spot(run, row);
      const lift = 0.35 * lettering.size * side;
      const turn = (180 * angle) / Math.PI + (side < 0 ? 180 : 0);
      return label(x - lift * Math.sin(angle), y + lift * Math.cos(angle), text, {
        ...lettering,
        turn,
        anchor: side < 0 ? 'end' : undefined,
      });
    },
    scale: (ticks, runOf, title) => [
      path(ticks.map((tick) => `M${at(spot(runOf(tick), -0.5))}${across(runOf(tick), -0.5, rows - 0.5)}`).join(''), {
        stroke: GRID,
      }),
      ...axis(ticks, (tick) => middle + hole + runOf(tick), [middle + hole, middle + hole + plot], middle),
      label(middle + hole + plot, middle - 7, title, { anchor: 'end', fill: MUTED }),
    ],
    width: 2 * middle,
    bottom: 2 * middle,
  };
}
