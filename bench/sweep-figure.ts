import { axis, BLUE, figure, GRID, label, MUTED, RED } from '../dist/report/figure-parts.js';
import { coordinate, element } from '../dist/report/markup.js';
import type { Times } from './contest.js';

const [LEFT, RIGHT, TOP, BOTTOM] = [70, 620, 40, 320];
const SERIES = [
  ['lemon', 'dense LEMON', RED],
  ['typescript', 'typescript', MUTED],
  ['native', 'native', BLUE],
] as const;

/** Time against the number of trees, on a logarithmic scale. `sweep[k]` is for k + 1 trees. */
export function drawSweep(sweep: Times[]): string {
  const logs = sweep.flatMap((times) => Object.values(times).map(Math.log10)).filter(Number.isFinite);
  const [low, high] = [Math.floor(Math.min(...logs)), Math.ceil(Math.max(...logs))];
  const xOf = (trees: number): number => LEFT + ((RIGHT - LEFT) * trees) / sweep.length;
  const yOf = (time: number): number => BOTTOM - ((BOTTOM - TOP) * (Math.log10(time) - low)) / (high - low);
  const levels = Array.from({ length: high - low + 1 }, (_, k) => Number(`1e${low + k}`));
  const rules = levels.map(
    (time) =>
      element('path', { d: `M${LEFT} ${coordinate(yOf(time))}H${RIGHT}`, stroke: GRID }) +
      label(LEFT - 8, yOf(time) + 4, `${time} ms`, { 'font-size': 11, 'text-anchor': 'end', fill: MUTED }),
  );
  const curves = SERIES.filter(([key]) => Number.isFinite(sweep[0][key])).map(([key, name, colour]) => {
    const line = sweep.map((times, k) => `${coordinate(xOf(k + 1))},${coordinate(yOf(times[key]))}`).join(' ');
    return (
      element('polyline', { points: line, fill: 'none', stroke: colour, 'stroke-width': 1.5 }) +
      label(RIGHT + 8, yOf(sweep[sweep.length - 1][key]) + 4, name, { 'font-size': 12, fill: colour })
    );
  });
  const title = 'Time to the median of random trees on 25 leaves';
  return figure(RIGHT + 100, BOTTOM + 50, title, [
    label(LEFT, 22, title, { 'font-size': 14 }),
    ...rules,
    ...curves,
    axis([0, 50, 100, 150, 200, 250, 300], xOf, [LEFT, RIGHT], BOTTOM),
    label((LEFT + RIGHT) / 2, BOTTOM + 38, 'Trees', { 'font-size': 12, 'text-anchor': 'middle' }),
  ]);
}
