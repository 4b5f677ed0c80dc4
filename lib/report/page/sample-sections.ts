// The parts of the page that describe the inputs.

import type { InputTree } from '../../consensus/describe/outliers.js';
import type { ConsensusResult } from '../../consensus/result.js';
import { plural } from '../../errors.js';
import { histogram } from '../figures/distances.js';
import type { Scene } from '../figures/scene.js';
import { distanceTraces, traceFigure } from '../figures/traces.js';
import { brief, shortSize } from '../scale.js';
import { comparisonParts } from '../text/comparison.js';
import { figure, NARROW, paragraph, table } from './document.js';

const WIDE = 744;

function farthestTrees(inputs: InputTree[]): string {
  const ranked = inputs.toSorted((a, b) => b.distance - a.distance);
  const outliers = ranked.filter(({ outlier }) => outlier);
  const listed = outliers.length > 0 ? outliers : ranked.slice(0, 5);
  const keys = (['tree', 'name', 'file'] as const).filter((key) => listed.some((input) => input[key]));
  const titles = ['Distance', 'Score', ...keys.map((key) => key[0].toUpperCase() + key.slice(1))];
  const rows = listed.map((input) => [
    brief(input.distance),
    brief(input.score, 3),
    ...keys.map((key) => input[key] ?? ''),
  ]);
  const finding =
    outliers.length > 0
      ? `${plural(outliers.length, 'tree is an outlier', 'trees are outliers')} (orange)`
      : 'No tree is an outlier. These are the farthest';
  const meaning = 'The score counts robust standard deviations above the median distance; an outlier scores above 3.5.';
  return paragraph(`${finding}. ${meaning}`) + table([titles, ...rows]);
}

const inBothWidths = (draw: (width: number) => Scene): string => figure(draw(WIDE), draw(NARROW));

export function distanceSection({ distances, inputs }: ConsensusResult): string {
  const isOutlier = (tree: number): boolean => inputs?.[tree].outlier ?? false;
  const spread = `<h2>Distances of the input trees</h2>${inBothWidths((width) => histogram(distances, isOutlier, width))}`;
  if (!inputs) return spread;
  const title = 'Distance to the consensus';
  return `${spread}${farthestTrees(inputs)}<h2>The same in sample order</h2>${inBothWidths((width) => traceFigure(title, distanceTraces(inputs), width))}`;
}

const TRACE_TITLES = {
  height: 'Root height',
  length: 'Tree length',
  topology: 'Splits that differ from the last tree',
};

export function chainSection({ chains }: ConsensusResult): string {
  if (!chains?.length) return '';
  const names = Object.keys(TRACE_TITLES) as (keyof typeof TRACE_TITLES)[];
  const rows = chains.map(({ run, burnin, trees, effectiveSize }) => [
    run,
    burnin,
    trees,
    ...names.map((name) => shortSize(effectiveSize[name])),
  ]);
  const figures = names.map((name) => {
    const traces = chains.map(({ run, traces: all }) => ({
      name: `run ${run}`,
      numbers: all.numbers,
      values: all[name],
    }));
    return inBothWidths((width) => traceFigure(TRACE_TITLES[name], traces, width));
  });
  const meaning =
    'These are the effective sample sizes of the kept trees, which should be 200 or more, and their traces, which should be flat. ' +
    "They cover the trees alone: check the model's other parameters in Tracer.";
  return `<h2>Has the chain converged?</h2>${paragraph(meaning)}${table([['Run', 'Burn-in', 'Trees', 'Root height', 'Tree length', 'Topology'], ...rows])}${figures.join('')}`;
}

export function comparisonSections({ comparison }: ConsensusResult): string {
  const parts = comparison ? comparisonParts(comparison) : [];
  return parts
    .map(
      ({ title, sentences, rows }) =>
        `<h2>${title}</h2>${sentences.map(paragraph).join('')}${rows ? table(rows, rows.length) : ''}`,
    )
    .join('\n');
}
