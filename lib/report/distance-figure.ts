import { axis, BLUE, figure, GRID, label, MUTED, RED } from './figure-parts.js';
import { coordinate, element } from './markup.js';
import { ticksUpTo } from './scale.js';

const [LEFT, WIDTH, TOP, BOTTOM] = [48, 600, 26, 166];
const BINS = 50;
/** The axis ends at this many times the greatest ordinary distance, so that far outliers cannot squash the rest. */
const MOST_REACH = 2;

/** A histogram of the distances to the consensus, with the outliers in another colour. */
export function drawDistances(distances: readonly number[], isOutlier: (tree: number) => boolean): string {
  const greatest = distances.reduce((most, distance) => Math.max(most, distance), 0);
  const ordinary = distances.reduce((most, distance, i) => (isOutlier(i) ? most : Math.max(most, distance)), 0);
  const reach = Math.min(greatest, MOST_REACH * ordinary) || greatest || 1;
  // The last bin holds the trees beyond the axis.
  const bins = Array.from({ length: BINS + 1 }, () => ({ trees: 0, outliers: 0 }));
  for (const [i, distance] of distances.entries()) {
    const bin = bins[distance > reach ? BINS : Math.min(BINS - 1, Math.floor((BINS * distance) / reach))];
    bin.trees++;
    bin.outliers += Number(isOutlier(i));
  }
  const tallest = Math.max(...bins.map(({ trees }) => trees));
  const tall = (trees: number): number => ((BOTTOM - TOP) * trees) / tallest;
  const bars = bins.flatMap(({ trees, outliers }, k) => {
    const bar = (count: number, fill: string): string => {
      const height = Math.max(3, tall(count));
      return count === 0
        ? ''
        : element('rect', {
            x: LEFT + (WIDTH * k) / BINS + (k === BINS ? 44 : 0),
            y: BOTTOM - height,
            width: WIDTH / BINS - 1,
            height,
            fill,
          });
    };
    return [bar(trees, BLUE), bar(outliers, RED)];
  });
  const counts = ticksUpTo(tallest, 4).filter(Number.isInteger);
  const small = { 'font-size': 11, fill: MUTED, 'text-anchor': 'end' };
  return figure(LEFT + WIDTH + 84, BOTTOM + 46, 'Histogram of the distances from the input trees to the consensus', [
    element('path', {
      d: counts.map((count) => `M${LEFT} ${coordinate(BOTTOM - tall(count))}h${WIDTH}`).join(''),
      stroke: GRID,
    }),
    counts.map((count) => label(LEFT - 6, BOTTOM - tall(count) + 4, String(count), small)).join(''),
    label(LEFT - 6, TOP - 12, 'Trees', small),
    bars.join(''),
    axis(ticksUpTo(reach, 8), (distance) => LEFT + (WIDTH * distance) / reach, [LEFT, LEFT + WIDTH], BOTTOM),
    greatest > reach ? label(LEFT + WIDTH + 50, BOTTOM + 18, 'farther', { ...small, 'text-anchor': 'middle' }) : '',
    label(LEFT + WIDTH / 2, BOTTOM + 36, 'Distance to the consensus', { 'font-size': 12, 'text-anchor': 'middle' }),
  ]);
}
