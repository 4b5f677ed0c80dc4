import { checkAsyncCall } from './api/checked.js';
import { forPrograms, libraryOn } from './api/library.js';
import { summarise } from './api/summarise.js';
import { browserHost } from './browser/host.js';
import { blobSources } from './browser/read.js';
import type { ConsensusAsyncOptions } from './consensus/options.js';
import type { TreeSet } from './trees/tree-set.js';

export * from './core.js';

// biome-ignore format: a list
export const {
  readTrees, inspectTrees, planConsensus, parseTrees, consensus, symmetricConsensus, compareMethods, clusterTrees, treeDistances,
  formatResult, toUltrametric, engineReport, parsePoints, fermatWeber, symmetricFermatWeber, asymmetricDistance,
  symmetricDistance, projectOntoHull, inHull, evenlySplits,
} = libraryOn(browserHost, blobSources);

/** `consensus` with progress. It runs on the calling thread, so call it in a worker, and terminate that to cancel it. */
export const consensusAsync = forPrograms(
  browserHost,
  async (host, trees: TreeSet, options: ConsensusAsyncOptions = {}) =>
    summarise(host, trees, checkAsyncCall(trees, options), (progress) => progress && options.onProgress?.(progress)),
);
