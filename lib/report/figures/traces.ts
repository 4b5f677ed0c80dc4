// Values in sample order, one line a run.

import type { InputTree } from '../../consensus/describe/outliers.js';
import { ticksBetween } from '../scale.js';
import { legend } from './legend.js';
import { axis, dot, label, MUTED, PALETTE, path, rules, scene, through } from './parts.js';
import type { Scene } from './scene.js';

export interface Trace {
  name: string;
  /** Each tree's number in its file. */
  numbers: number[];
  values: number[];
}

const [LEFT, TOP, BOTTOM] = [60, 26, 150];
/** More files than this are genes, not runs. */
const MOST_RUNS = 16;

export function distanceTraces(inputs: readonly InputTree[]): Trace[] {
  const traces = new Map<string, Trace>();
  for (const { file = 'the input', run, tree, distance } of inputs) {
    const name = run ? `run ${run}` : file;
    const trace = traces.get(name) ?? { name, numbers: [], values: [] };
    traces.set(name, trace);
    trace.numbers.push(tree);
    trace.values.push(distance);
  }
  const all = [...traces.values()];
  if (all.length <= MOST_RUNS && all.every(({ numbers }) => numbers.length > 1)) return all;
  return [{ name: 'all', numbers: inputs.map((_, i) => i + 1), values: inputs.map(({ distance }) => distance) }];
}

/** Of the trees in each column of pixels, the least and the greatest. */
function thinned({ values }: Trace, plot: number): number[] {
  const step = Math.ceil(values.length / plot);
  const kept = new Set<number>();
  for (let from = 0; from < values.length; from += step) {
    const some = Array.from({ length: Math.min(step, values.length - from) }, (_, k) => from + k).sort(
      (a, b) => values[a] - values[b],
    );
    kept.add(some[0]).add(some[some.length - 1]);
  }
  return [...kept].sort((a, b) => a - b);
}

/** Values far beyond the rest are drawn at the end of the axis, so that they cannot squash it. */
export function traceFigure(title: string, traces: Trace[], width: number): Scene {
  const plot = width - LEFT - 20;
  const sorted = new Float64Array(traces.flatMap(({ values }) => values)).sort();
  const [least, lower, upper, most] = [0, 0.1, 0.9, 1].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  const room = 3 * (upper - lower) || most - least;
  const [low, high] = [Math.max(least, lower - room), Math.min(most, upper + room)];
  const last = Math.max(2, ...traces.map(({ numbers }) => numbers[numbers.length - 1]));
  const xOf = (number: number): number => LEFT + (plot * number) / last;
  const yOf = (value: number): number =>
    BOTTOM - ((BOTTOM - TOP) * (Math.max(low, Math.min(high, value)) - low)) / (high - low || 1);
  const colourOf = (k: number): string => PALETTE[k % PALETTE.length];
  const entries = traces.map(({ name }, k) => ({
    text: name.slice(-Math.floor(plot / 8)),
    symbol: (x: number, y: number) => dot([x, y], 4, { fill: colourOf(k) }),
  }));
  const key = legend(traces.length > 1 ? entries : [], LEFT, LEFT + plot, BOTTOM + 42);
  return scene(width, BOTTOM + 42 + key.height, `${title}, in sample order`, [
    ...rules(ticksBetween(low, high, 4), yOf, [LEFT, LEFT + plot]),
    label(4, TOP - 12, `${title}${least < low || most > high ? ' (far values cut off)' : ''}`, { fill: MUTED }),
    ...traces.map((trace, k) =>
      path(through(thinned(trace, plot).map((i) => [xOf(trace.numbers[i]), yOf(trace.values[i])])), {
        stroke: colourOf(k),
        opacity: 0.8,
      }),
    ),
    ...axis(ticksBetween(0, last, Math.floor(plot / 75)).filter(Number.isInteger), xOf, [LEFT, LEFT + plot], BOTTOM),
    label(LEFT + plot / 2, BOTTOM + 36, 'Number of the tree', { size: 12, anchor: 'middle' }),
    ...key.marks,
  ]);
}
