// The parts of the page that describe the result.
import type { InputTree } from '../consensus/outliers.js';
import type { ConsensusResult } from '../consensus/result.js';
import { plural } from '../errors.js';
import type { TreeNode } from '../trees/nodes.js';
import { VERSION } from '../version.js';
import { drawDistances } from './distance-figure.js';
import { leafSpans } from './layout.js';
import { type Attributes, escapeMarkup } from './markup.js';
import { brief, shortShare } from './scale.js';
import { drawTree } from './tree-figure.js';

const OPEN_ROWS = 10;
const MOST_ROWS = 1000;
const NAMED_TAXA = 12;

/** Cells are text. Rows past the first few are folded away. */
function table(titles: string[], rows: (string | number)[][], open = OPEN_ROWS): string {
  const line = (tag: string, cells: (string | number)[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeMarkup(String(cell))}</${tag}>`).join('')}</tr>`;
  const part = (some: typeof rows): string =>
    `<div class="wide"><table>${line('th', titles)}${some.map((cells) => line('td', cells)).join('\n')}</table></div>`;
  const rest = rows.slice(open, MOST_ROWS);
  const summary = `${rest.length} more${rows.length > MOST_ROWS ? `, of ${rows.length} in all` : ''}`;
  return (
    part(rows.slice(0, open)) + (rest.length > 0 ? `<details><summary>${summary}</summary>${part(rest)}</details>` : '')
  );
}

function cladeDetails({ parent, height, length, support, bootstrap, ages }: TreeNode, members: string): string[][] {
  const range = ([low, high]: number[]): string => `${brief(low)} to ${brief(high)}`;
  const details = [[parent === null ? 'Root' : 'Clade', members]];
  if (support !== undefined) details.push(['Share of input trees', brief(support, 3)]);
  if (bootstrap !== undefined) details.push(['Share of bootstrap medians', brief(bootstrap, 3)]);
  details.push(['Height in the consensus', brief(height)]);
  if (parent !== null) details.push(['Length of its branch', brief(length)]);
  if (ages) {
    details.push(['Its ancestor in the inputs', `mean ${brief(ages.mean)}, median ${brief(ages.median)}`]);
    details.push(['95% HPD', range(ages.hpd)], ['Range', range(ages.range)]);
  }
  return details;
}

export function treeSection({ nodes, settings }: ConsensusResult): string {
  const { first, last } = leafSpans(nodes);
  const names = nodes.flatMap((node) => node.name ?? []);
  const cladeAttributes = (id: number): Attributes => {
    const members = `${last[id] - first[id] + 1} taxa, from ${names[first[id]]} to ${names[last[id]]}`;
    const details = JSON.stringify(cladeDetails(nodes[id], members));
    return {
      class: 'clade',
      tabindex: 0,
      role: 'img',
      'aria-label': members,
      'data-first': first[id],
      'data-last': last[id],
      'data-details': details,
    };
  };
  const heights =
    settings.height === 'ancestor'
      ? 'Each node stands at the mean height of its common ancestor in the inputs.'
      : 'Node heights are upper envelopes of the inputs, not estimates of age. To read ages off the tree, use <code>--height ancestor</code>.';
  return `<h2>Tree</h2><p>${heights}</p>
<div class="viewer"><aside><label for="search">Find a taxon</label><input id="search" type="search" autocomplete="off">
<output id="matches"></output><dl id="details" aria-live="polite"><dt>Point at a node, or reach it with Tab, for its clade's details.</dt></dl></aside>
<div id="tree">${drawTree(nodes, cladeAttributes)}</div></div>`;
}

function farthestTrees(inputs: InputTree[]): string {
  const ranked = inputs.toSorted((a, b) => b.distance - a.distance);
  const outliers = ranked.filter(({ outlier }) => outlier);
  const listed = outliers.length > 0 ? outliers : ranked.slice(0, 5);
  const keys = (['file', 'tree', 'name'] as const).filter((key) => listed.some((input) => input[key]));
  const titles = [...keys.map((key) => key[0].toUpperCase() + key.slice(1)), 'Distance', 'Score'];
  const rows = listed.map((input) => [
    ...keys.map((key) => input[key] ?? ''),
    brief(input.distance),
    brief(input.score, 3),
  ]);
  const finding =
    outliers.length > 0
      ? `${plural(outliers.length, 'tree is an outlier', 'trees are outliers')} (orange)`
      : 'No tree is an outlier. These are the farthest';
  const meaning = 'The score counts robust standard deviations above the median distance; an outlier scores above 3.5.';
  return `<p>${finding}. ${meaning}</p>${table(titles, rows)}`;
}

export function distanceSection({ distances, inputs }: ConsensusResult): string {
  const histogram = drawDistances(distances, (tree) => inputs?.[tree].outlier ?? false);
  return `<h2>Distances of the input trees</h2><div class="wide">${histogram}</div>${inputs ? farthestTrees(inputs) : ''}`;
}

export function missingSection({ missingClades }: ConsensusResult): string {
  if (!missingClades) return '';
  const heading = '<h2>Majority clades that the consensus lacks</h2>';
  if (missingClades.length === 0)
    return `${heading}<p>None: it has every clade that more than half of the inputs have.</p>`;
  const rows = missingClades.map(({ taxa, support }) => {
    const more = taxa.length > NAMED_TAXA ? ` and ${taxa.length - NAMED_TAXA} more` : '';
    return [shortShare(support), taxa.length, taxa.slice(0, NAMED_TAXA).join(', ') + more];
  });
  const meaning = 'The median is conservative: a minority of trees that part a clade deeply enough can remove it.';
  return `${heading}<p>More than half of the inputs have each of these. ${meaning}</p>${table(['Share', 'Size', 'Taxa'], rows)}`;
}

export function settingsSection({ settings, counts, dimension, distanceSum, engine, exact }: ConsensusResult): string {
  const rows = [
    ...Object.entries(settings).map(([name, value]) => [name, [value].flat().join(', ')]),
    ['trees', `${counts.read} read, ${counts.read - counts.used} dropped, ${counts.used} used`],
    ['dimension of the set of medians', dimension],
    ['sum of distances', brief(distanceSum, 10)],
    ['lengths', exact ? 'held exactly' : 'rounded to 13 significant digits of the tallest tree'],
    ['program', `tropical-median ${VERSION}, ${engine} engine`],
  ];
  return `<h2>Settings</h2>${table(['Setting', 'Value'], rows, rows.length)}`;
}
