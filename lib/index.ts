import { forPrograms, libraryOn } from './api/library.js';
import { consensusOnThread } from './node/async.js';
import { nodeHost } from './node/host.js';
import type { TreeSource } from './node/open.js';
import { nodeSources } from './node/read.js';
import { renderChecked } from './node/render.js';

export * from './core.js';

// biome-ignore format: a list
export const {
  readTrees, inspectTrees, planConsensus, parseTrees, consensus, symmetricConsensus, compareMethods, clusterTrees, treeDistances,
  formatResult, toUltrametric, engineReport, parsePoints, fermatWeber, symmetricFermatWeber, asymmetricDistance,
  symmetricDistance, projectOntoHull, inHull, evenlySplits,
} = libraryOn(nodeHost, (files: TreeSource | readonly TreeSource[]) => nodeSources(files, false));

export const consensusAsync = forPrograms(nodeHost, consensusOnThread);
export const renderFigure = forPrograms(nodeHost, renderChecked);
