import { plural, printable } from '../errors.js';
import type { Inspection } from '../formats/inspect.js';

const RARE_TAXA_SHOWN = 20;

const figure = (value: number): number => Number(value.toPrecision(6));
const line = (title: string, text: string): string => `${title.padEnd(14)}${text}\n`;

export function* describeInspection(report: Inspection): Generator<string> {
  const { trees, taxa, rooting, heights, equidistance, withoutLengths } = report;
  for (const { file = 'the input', format, encoding, gzip, trees: count } of report.files) {
    yield line(
      'File',
      `${printable(file)}: format ${format}, ${encoding}${gzip ? ', gzip' : ''}, ${plural(count, 'tree')}`,
    );
  }
  yield line('Trees', `${trees}, of which ${report.completeTrees} with every taxon`);
  const rare = taxa.filter((taxon) => taxon.trees < trees);
  yield line('Taxa', `${taxa.length}, of which ${taxa.length - rare.length} in every tree`);
  if (rare.length === 0) yield line('Coverage', '100% for every taxon');
  for (const [k, taxon] of rare.slice(0, RARE_TAXA_SHOWN).entries()) {
    const share = `${Math.floor((100 * taxon.trees) / trees)}%`.padStart(3);
    yield line(k === 0 ? 'Coverage' : '', `${share}  ${printable(taxon.name)} (${plural(taxon.trees, 'tree')})`);
  }
  if (rare.length > RARE_TAXA_SHOWN)
    yield line('', `and ${rare.length - RARE_TAXA_SHOWN} more below 100%; --format json lists all`);
  const marks = `${rooting.markedRooted} marked [&R], ${rooting.markedUnrooted} marked [&U], ${rooting.threeWay} with a three-way root`;
  yield line('Rooting', `${rooting.looksRooted ? 'rooted' : 'unrooted'} (${marks})`);
  if (withoutLengths > 0) yield line('Lengths', `missing in ${plural(withoutLengths, 'tree')}`);
  if (heights) {
    yield line(
      'Heights',
      `least ${figure(heights.least)}, median ${figure(heights.median)}, most ${figure(heights.most)}`,
    );
    const departure = `the greatest departure is ${Number((100 * equidistance.departure).toPrecision(3))}% of a tree's height`;
    const { unevenTrees } = equidistance;
    yield line(
      'Equidistant',
      unevenTrees > 0 ? `no, in ${plural(unevenTrees, 'tree')}; ${departure}` : 'yes, within 1e-5 of the height',
    );
  }
  yield line('Consensus', report.refusal ? `refuses this input: ${report.refusal.message}` : 'accepts this input');
}
