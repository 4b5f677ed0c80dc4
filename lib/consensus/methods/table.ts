// Every method. A new one is a file and a row here, and gets all heights, supports and outputs.
import { ccd0, greedy, hipstr, majority, mcc } from './clades.js';
import { barycenter, center, max } from './maxima.js';
import { median } from './median.js';
import type { MethodRow } from './method.js';
import { njst } from './njst.js';
import { symmetric } from './symmetric-median.js';
import { target } from './target.js';

const ROWS = {
  median: { title: 'Tropical median', tropical: true, levelTips: true, prepare: median },
  symmetric: { title: 'Symmetric tropical median', tropical: true, prepare: symmetric },
  majority: { title: 'Majority-rule consensus', tropical: false, prepare: majority },
  greedy: { title: 'Greedy consensus', tropical: false, prepare: greedy },
  mcc: { title: 'Maximum clade credibility tree', tropical: false, chooses: true, prepare: mcc },
  hipstr: { title: 'HIPSTR tree', tropical: false, prepare: hipstr },
  ccd0: { title: 'CCD0 tree', tropical: false, prepare: ccd0 },
  njst: { title: 'NJst tree', tropical: false, prepare: njst },
  max: { title: 'Tropical consensus (max)', tropical: true, levelTips: true, prepare: max },
  center: { title: 'Tropical consensus (center)', tropical: true, levelTips: true, prepare: center },
  barycenter: { title: 'Tropical consensus (barycenter)', tropical: true, levelTips: true, prepare: barycenter },
} satisfies Record<string, MethodRow>;

export type Method = keyof typeof ROWS;
export const METHODS = Object.keys(ROWS) as Method[];

/** `target` is what the option of that name selects. */
export const METHOD_TABLE: Record<Method | 'target', MethodRow> = {
  ...ROWS,
  target: { title: 'Target tree', tropical: false, chooses: true, prepare: target },
};
