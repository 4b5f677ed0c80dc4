// Where the rows and heights of a tree go on the page, across it or round a circle.

import { coordinate } from '../markup.js';
import { tickLabels } from '../scale.js';
import { at, axis, elided, GRID, label, path, type Spot, textWidth } from './parts.js';
import type { Lettering, Mark } from './scene.js';

export interface Frame {
  /** `run` is in pixels from the greatest height shown towards the leaves. */
  spot(run: number, row: number): Spot;
  /** The pixels from one row to the next. */
  pitchAt(run: number): number;
  /** The part of a path that goes on from one row to another at one run. */
  across(run: number, from: number, to: number): string;
  /** Text that starts at `run` and goes on towards the leaves. */
  text(run: number, row: number, text: string, lettering: Lettering): Mark;
  /** The axis and its rules. */
  scale(ticks: number[], runOf: (tick: number) => number, title: string, hasRules: boolean): Mark[];
  width: number;
  /** Of all that it draws. */
  bottom: number;
}

/** `plot` is the run of the least height, and `text` the font size of the axis. */
type Sizes = Record<'rows' | 'plot' | 'text' | 'width', number>;

/** From this many rows on, the axis is repeated at the top. */
const TALL = 50;
const topOf = (rows: number, text: number, hasAxis: boolean): number => (rows > TALL && hasAxis ? 3 * text : text);

/** The height of all but the rows. */
export const straightRest = (rows: number, text: number, hasAxis: boolean): number =>
  topOf(rows, text, hasAxis) + (hasAxis ? 4.2 : 0.6) * text;

export function straightFrame(
  { rows, plot, text: size, width }: Sizes,
  pitch: number,
  margin: number,
  hasAxis: boolean,
): Frame {
  const top = topOf(rows, size, hasAxis);
  const base = top + pitch * rows + 0.6 * size;
  const spot = (run: number, row: number): Spot => [margin + run, top + pitch * (row + 0.5)];
  return {
    spot,
    pitchAt: () => pitch,
    across: (run, _, to) => `V${coordinate(spot(run, to)[1])}`,
    text: (run, row, text, lettering) =>
      label(margin + run, spot(run, row)[1] + 0.35 * lettering.size, text, lettering),
    scale(ticks, runOf, title, hasRules) {
      const xOf = (tick: number): number => margin + runOf(tick);
      const ends: Spot = [margin, margin + plot];
      return [
        ...(hasRules
          ? [path(ticks.map((tick) => `M${at([xOf(tick), top])}V${coordinate(base)}`).join(''), { stroke: GRID })]
          : []),
        ...axis(ticks, xOf, ends, base, 1, size),
        ...(rows > TALL ? axis(ticks, xOf, ends, top - 0.6 * size, -1, size) : []),
        label(margin, base + 3.1 * size, elided(title, width - margin, size), { size }),
      ];
    },
    width,
    bottom: straightRest(rows, size, hasAxis) + pitch * rows,
  };
}

/** The rows take this much of the circle. The axis stands in the rest. */
export const TURN = 2 * Math.PI * 0.9;

/** `hole` is the radius at run 0, and `radius` that of all that is drawn. */
export function roundFrame(
  { rows, plot, text: size, width }: Sizes,
  hole: number,
  radius: number,
  hasAxis: boolean,
): Frame {
  const middle = width / 2;
  const angleOf = (row: number): number => Math.PI / 10 + (TURN * (row + 0.5)) / rows;
  const spot = (run: number, row: number): Spot => [
    middle + (hole + run) * Math.cos(angleOf(row)),
    radius + (hole + run) * Math.sin(angleOf(row)),
  ];
  const across = (run: number, from: number, to: number): string =>
    `A${at([hole + run, hole + run])} 0 ${Number(Math.abs(angleOf(to) - angleOf(from)) > Math.PI)} ${Number(to > from)} ${at(spot(run, to))}`;
  return {
    spot,
    pitchAt: (run) => ((hole + run) * TURN) / rows,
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
    scale(ticks, runOf, title, hasRules) {
      const rings = ticks.map((tick) => `M${at(spot(runOf(tick), -0.5))}${across(runOf(tick), -0.5, rows - 0.5)}`);
      const [line, ...labels] = axis(
        ticks,
        (tick) => middle + hole + runOf(tick),
        [middle + hole, middle + hole + plot],
        radius - size,
        1,
        size,
      );
      const texts = tickLabels(ticks);
      // Near the middle, the gap in the circle is too narrow for a number.
      const fits = (k: number): boolean => 0.32 * (hole + runOf(ticks[k]) - textWidth(texts[k], size) / 2) > 1.1 * size;
      return [
        ...(hasRules ? [path(rings.join(''), { stroke: GRID })] : []),
        line,
        ...labels.filter((_, k) => fits(k)),
        label(middle, 2 * radius + 1.3 * size, elided(title, width, size), { size, anchor: 'middle' }),
      ];
    },
    width,
    bottom: 2 * radius + (hasAxis ? 2 * size : 0),
  };
}
