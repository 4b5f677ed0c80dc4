// Every method. A new one is a file and a row here, and gets all heights, supports and outputs.

import { ccd0, greedy, hipstr, majority, mcc } from './clades.js';
import { barycenter, center, max } from './maxima.js';
import { median } from './median.js';
import type { MethodRow } from './method.js';
import { njst } from './njst.js';
import { quartet } from './quartet.js';
import { symmetric } from './symmetric-median.js';
import { target } from './target.js';

const TROPICAL = 'Comăneci and Joswig (2024), Tropical medians by transportation, doi:10.1007/s10107-023-01996-8';

// biome-ignore format: one row a line
const ROWS = {
  median: { title: 'Tropical median', tropical: true, levelTips: true, prepare: median, paper: TROPICAL },
  symmetric: { title: 'Symmetric tropical median', tropical: true, prepare: symmetric, paper: TROPICAL },
  majority: { title: 'Majority-rule consensus', tropical: false, prepare: majority, paper: 'Margush and McMorris (1981), Consensus n-trees' },
  greedy: { title: 'Greedy consensus', tropical: false, prepare: greedy, paper: 'Bryant (2003), A classification of consensus methods for phylogenetics' },
  mcc: { title: 'Maximum clade credibility tree', tropical: false, chooses: true, prepare: mcc, paper: 'Heled and Bouckaert (2013), Looking for trees in the forest: summary tree from posterior samples' },
  hipstr: { title: 'HIPSTR tree', tropical: false, prepare: hipstr, paper: 'Baele and others (2025), HIPSTR: highest independent posterior subtree reconstruction in TreeAnnotator X, doi:10.1093/bioinformatics/btaf488' },
  ccd0: { title: 'CCD0 tree', tropical: false, prepare: ccd0, paper: 'Berling and others (2025), Accurate Bayesian phylogenetic point estimation using a tree distribution parameterized by clade probabilities, doi:10.1371/journal.pcbi.1012789' },
  njst: { title: 'NJst tree', tropical: false, prepare: njst, paper: 'Liu and Yu (2011), Estimating species trees from unrooted gene trees' },
  quartet: { title: 'Weighted quartet tree', tropical: false, prepare: quartet, paper: 'Zhang and Mirarab (2022), Weighting by gene tree uncertainty improves accuracy of quartet-based species trees, doi:10.1093/molbev/msac215' },
  max: { title: 'Tropical consensus (max)', tropical: true, levelTips: true, prepare: max, paper: TROPICAL },
  center: { title: 'Tropical consensus (center)', tropical: true, levelTips: true, prepare: center, paper: TROPICAL },
  barycenter: { title: 'Tropical consensus (barycenter)', tropical: true, levelTips: true, prepare: barycenter, paper: TROPICAL },
} satisfies Record<string, MethodRow>;

export type Method = keyof typeof ROWS;
export const METHODS = Object.keys(ROWS) as Method[];

/** `target` is what the option of that name selects. */
export const METHOD_TABLE: Record<Method | 'target', MethodRow> = {
  ...ROWS,
  target: { title: 'Target tree', tropical: false, chooses: true, prepare: target },
};
