// The parts of the page that describe the inputs.

import { suggestedBurnin, tracesOf } from '../../analysis/traces.js';
import type { InputTree } from '../../consensus/describe/outliers.js';
import type { ConsensusResult } from '../../consensus/result.js';
import { plural } from '../../errors.js';
import { histogram, traceFigure } from '../figures/distances.js';
import type { Scene } from '../figures/scene.js';
import { brief } from '../scale.js';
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

export function distanceSection({ distances, inputs }: ConsensusResult): string {
  const isOutlier = (tree: number): boolean => inputs?.[tree].outlier ?? false;
  const inBothWidths = (draw: (width: number) => Scene): string => figure(draw(WIDE), draw(NARROW));
  const spread = `<h2>Distances of the input trees</h2>${inBothWidths((width) => histogram(distances, isOutlier, width))}`;
  if (!inputs) return spread;
  const traces = tracesOf(inputs);
  const burnin = Math.max(...traces.map(suggestedBurnin));
  const advice =
    burnin > 0
      ? `If this is an MCMC sample, it starts far from where it settles (shaded). The suggested burn-in is at least --burnin ${burnin}.`
      : 'No run starts far from where it settles, so these distances suggest no further burn-in.';
  return `${spread}${farthestTrees(inputs)}<h2>The same in sample order</h2>
${paragraph(`${advice} That is no test of convergence: check the parameters in Tracer too.`)}${inBothWidths((width) => traceFigure(traces, distances, isOutlier, burnin, width))}`;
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
