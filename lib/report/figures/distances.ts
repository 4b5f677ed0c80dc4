// Figures of the distances from the inputs to the consensus.

import type { Trace } from '../../analysis/traces.js';
import { ticksBetween } from '../scale.js';
import { legend } from './legend.js';
import { axis, BLUE, box, dot, label, MUTED, PALETTE, path, RED, rules, scene, through } from './parts.js';
import type { Scene } from './scene.js';

const [LEFT, TOP, BOTTOM] = [60, 26, 186];
/** The pixels that one number of a horizontal axis needs. */
const TICK = 75;
const BINS = 50;
/** The axis ends at this many times the greatest ordinary distance, so that far outliers cannot squash the rest. */
const MOST_REACH = 2;

function reachOf(
  distances: readonly number[],
  isOutlier: (tree: number) => boolean,
): { greatest: number; reach: number } {
  const greatest = distances.reduce((most, distance) => Math.max(most, distance), 0);
  const ordinary = distances.reduce((most, distance, i) => (isOutlier(i) ? most : Math.max(most, distance)), 0);
  return { greatest, reach: Math.min(greatest, MOST_REACH * ordinary) || greatest || 1 };
}

/** With the outliers in another colour. */
export function histogram(distances: readonly number[], isOutlier: (tree: number) => boolean, width: number): Scene {
  const plot = width - LEFT - 72;
  const { greatest, reach } = reachOf(distances, isOutlier);
  // The last bin holds the trees beyond the axis.
  const bins = Array.from({ length: BINS + 1 }, () => ({ trees: 0, outliers: 0 }));
  for (const [i, distance] of distances.entries()) {
    const bin = bins[distance > reach ? BINS : Math.min(BINS - 1, Math.floor((BINS * distance) / reach))];
    bin.trees++;
    bin.outliers += Number(isOutlier(i));
  }
  const tallest = Math.max(...bins.map(({ trees }) => trees));
  const tall = (trees: number): number => ((BOTTOM - TOP) * trees) / tallest;
  const bars = bins.flatMap(({ trees, outliers }, k) =>
    [trees, outliers].flatMap((count, kind) =>
      count === 0
        ? []
        : box(LEFT + (plot * k) / BINS + (k === BINS ? 44 : 0), BOTTOM, plot / BINS - 1, -Math.max(3, tall(count)), {
            fill: kind ? RED : BLUE,
          }),
    ),
  );
  return scene(width, BOTTOM + 46, 'Histogram of the distances from the input trees to the consensus', [
    ...rules(ticksBetween(0, tallest, 4).filter(Number.isInteger), (count) => BOTTOM - tall(count), [
      LEFT,
      LEFT + plot,
    ]),
    label(LEFT - 6, TOP - 12, 'Trees', { fill: MUTED, anchor: 'end' }),
    ...bars,
    ...axis(
      ticksBetween(0, reach, Math.floor(plot / TICK)),
      (distance) => LEFT + (plot * distance) / reach,
      [LEFT, LEFT + plot],
      BOTTOM,
    ),
    ...(greatest > reach ? [label(LEFT + plot + 50, BOTTOM + 18, 'farther', { fill: MUTED, anchor: 'middle' })] : []),
    label(LEFT + plot / 2, BOTTOM + 36, 'Distance to the consensus', { size: 12, anchor: 'middle' }),
  ]);
}

/** Of the trees in each column of pixels, the nearest and the farthest. */
function thinned({ distances }: Trace, plot: number): number[] {
  const step = Math.ceil(distances.length / plot);
  const kept = new Set<number>();
  for (let from = 0; from < distances.length; from += step) {
    const some = Array.from({ length: Math.min(step, distances.length - from) }, (_, k) => from + k).sort(
      (a, b) => distances[a] - distances[b],
    );
    kept.add(some[0]).add(some[some.length - 1]);
  }
  return [...kept].sort((a, b) => a - b);
}

/** In sample order, one line a run. Distances beyond the axis are drawn at its end. */
export function traceFigure(
  traces: Trace[],
  distances: readonly number[],
  isOutlier: (tree: number) => boolean,
  burnin: number,
  width: number,
): Scene {
  const plot = width - LEFT - 20;
  const { greatest, reach } = reachOf(distances, isOutlier);
  const last = Math.max(2, ...traces.map(({ numbers }) => numbers[numbers.length - 1]));
  const xOf = (number: number): number => LEFT + (plot * number) / last;
  const yOf = (distance: number): number => BOTTOM - ((BOTTOM - TOP) * Math.min(reach, distance)) / reach;
  const colourOf = (k: number): string => PALETTE[k % PALETTE.length];
  const entries =
    traces.length > 1
      ? traces.map(({ name }, k) => ({
          text: name.slice(-Math.floor(plot / 8)),
          symbol: (x: number, y: number) => dot([x, y], 4, { fill: colourOf(k) }),
        }))
      : [];
  const key = legend(entries, LEFT, LEFT + plot, BOTTOM + 42);
  return scene(width, BOTTOM + 42 + key.height, 'Distances to the consensus, in sample order', [
    ...(burnin > 0 ? [box(LEFT, TOP, xOf(burnin) - LEFT, BOTTOM - TOP, { fill: RED, opacity: 0.12 })] : []),
    ...rules(ticksBetween(0, reach, 4), yOf, [LEFT, LEFT + plot]),
    label(4, TOP - 12, `Distance to the consensus${greatest > reach ? ' (cut off at the top)' : ''}`, { fill: MUTED }),
    ...traces.map((trace, k) =>
      path(through(thinned(trace, plot).map((i) => [xOf(trace.numbers[i]), yOf(trace.distances[i])])), {
        stroke: colourOf(k),
        opacity: 0.8,
      }),
    ),
    ...axis(ticksBetween(0, last, Math.floor(plot / TICK)).filter(Number.isInteger), xOf, [LEFT, LEFT + plot], BOTTOM),
    label(LEFT + plot / 2, BOTTOM + 36, 'Number of the tree', { size: 12, anchor: 'middle' }),
    ...key.marks,
  ]);
}
