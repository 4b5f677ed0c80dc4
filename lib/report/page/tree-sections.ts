// The parts of the page that describe the result.
import type { ConsensusResult } from '../../consensus/result.js';
import { plural } from '../../errors.js';
import type { TreeNode } from '../../trees/nodes.js';
import { VERSION } from '../../version.js';
import { cloudScene } from '../figures/cloud.js';
import type { FigureOptions } from '../figures/options.js';
import { treeScene } from '../figures/tree.js';
import { heightMeaning } from '../heights.js';
import { ladderised, leafSpans } from '../layout.js';
import type { Attributes } from '../markup.js';
import { brief, shortShare } from '../scale.js';
import { figure, NARROW, paragraph, table, taxaList } from './document.js';

export const NARROW_SIZE = (NARROW * 25.4) / 96;

function cladeDetails(node: TreeNode, members: string, hasLengths: boolean): string[][] {
  const { parent, height, length, support, decidingTrees, bootstrap, ages, annotations = {} } = node;
  const range = ([low, high]: number[]): string => `${brief(low)} to ${brief(high)}`;
  const details = [[parent === null ? 'Root' : 'Clade', members]];
  if (support !== undefined) details.push(['Share of input trees', brief(support, 3)]);
  if (decidingTrees !== undefined) details.push(['Trees that can decide it', `${decidingTrees}`]);
  if (bootstrap !== undefined) details.push(['Share of bootstrap summaries', brief(bootstrap, 3)]);
  if (hasLengths) details.push(['Height in the consensus', brief(height)]);
  if (hasLengths && parent !== null) details.push(['Length of its branch', brief(length)]);
  if (ages) {
    details.push(['Its ancestor in the inputs', `mean ${brief(ages.mean)}, median ${brief(ages.median)}`]);
    details.push(['95% HPD', range(ages.hpd)], ['Range', range(ages.range)]);
  }
  for (const [name, value] of Object.entries(annotations))
    if (!Array.isArray(value)) details.push([name, typeof value === 'number' ? brief(value) : value]);
  return details;
}

export function treeSection(result: ConsensusResult, { ladderise, ...given }: FigureOptions): string {
  // The viewer shows every taxon. The options of print are for the figure that is downloaded.
  const options = { ...given, size: undefined, fold: undefined, fontSize: undefined, onNotice: undefined };
  const nodes = ladderise ? ladderised(result.nodes) : result.nodes;
  const { first, last } = leafSpans(nodes);
  const names = nodes.flatMap((node) => node.name ?? []);
  const cladeAttributes = (id: number): Attributes => {
    const members = `${last[id] - first[id] + 1} taxa, from ${names[first[id]]} to ${names[last[id]]}`;
    const details = JSON.stringify(cladeDetails(nodes[id], members, !result.cladogram));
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
  const layout = options.layout === 'circular' ? 'rectangular' : options.layout;
  const [wide, narrow] = [options, { ...options, layout, size: NARROW_SIZE }].map((own) =>
    treeScene({ ...result, nodes }, own, { onScreen: true, cladeAttributes }),
  );
  return `<h2>Tree</h2>${paragraph(heightMeaning(result).sentence)}
<div class="viewer"><aside><label for="search">Find a taxon</label><input id="search" type="search" autocomplete="off">
<output id="matches"></output><dl id="details" aria-live="polite"><dt>Point at a node, or reach it with Tab, for its clade's details.</dt></dl></aside>
${figure(wide, narrow, 'tree')}</div>`;
}

export function cloudSection(result: ConsensusResult): string {
  const { sample } = result;
  if (!sample?.length) return '';
  const meaning = `${plural(sample.length, 'input tree')}, evenly spaced, in blue. Where they lie close together they agree, and crossing lines are other groupings.`;
  return `<h2>The sample behind the consensus</h2>${paragraph(meaning)}${figure(
    cloudScene(result, sample, 820),
    cloudScene(
      result,
      sample.filter((_, k) => k % 2 === 0),
      NARROW,
    ),
  )}`;
}

export function missingSection({ missingClades }: ConsensusResult): string {
  if (!missingClades) return '';
  const heading = '<h2>Majority clades that the consensus lacks</h2>';
  if (missingClades.length === 0)
    return `${heading}<p>None: it has every clade that more than half of the inputs have.</p>`;
  const rows = missingClades.map(({ taxa, support }) => [shortShare(support), taxa.length, taxaList(taxa)]);
  return `${heading}<p>More than half of the inputs have each of these.</p>${table([['Share', 'Size', 'Taxa'], ...rows])}`;
}

export function settingsSection({ settings, counts, dimension, distanceSum, engine, exact }: ConsensusResult): string {
  const rows = [
    ...Object.entries(settings).map(([name, value]) => [name, [value].flat().join(', ')]),
    ['trees', `${counts.read} read, ${counts.read - counts.used} dropped, ${counts.used} used`],
    ...(settings.method === 'median' ? [['dimension of the set of medians', dimension]] : []),
    ['sum of distances', brief(distanceSum, 10)],
    ['lengths', exact ? 'held exactly' : 'rounded to 13 significant digits of the tallest tree'],
    ['program', `tropical-median ${VERSION}, ${engine} engine`],
  ];
  return `<h2>Settings</h2>${table([['Setting', 'Value'], ...rows], rows.length)}`;
}
