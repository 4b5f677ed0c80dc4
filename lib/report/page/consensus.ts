import type { ConsensusResult } from '../../consensus/result.js';
import { plural } from '../../errors.js';
import type { FigureOptions } from '../figures/options.js';
import { toSvg } from '../figures/scene.js';
import { treeScene } from '../figures/tree.js';
import { methodOf } from '../heights.js';
import { provenance } from '../provenance.js';
import { download, page } from './document.js';
import { chainSection, comparisonSections, distanceSection } from './sample-sections.js';
import { cloudSection, missingSection, settingsSection, treeSection } from './tree-sections.js';

export function writePage(result: ConsensusResult, options: FigureOptions): string {
  const downloads = [
    download('Download Newick', 'consensus.nwk', 'text/plain', result.newick),
    download('Download SVG', 'consensus.svg', 'image/svg+xml', toSvg(treeScene(result, options))),
  ];
  return page(
    `${methodOf(result).title} of ${plural(result.trees, 'tree')} on ${result.taxa} taxa`,
    downloads,
    result.notices,
    [
      treeSection(result, options),
      cloudSection(result),
      distanceSection(result),
      chainSection(result),
      comparisonSections(result),
      missingSection(result),
      settingsSection(result),
    ],
    provenance(result),
  );
}
