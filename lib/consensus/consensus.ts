import { checkHeap, type Poll } from '../control.js';
import { solverFor } from '../engines/select.js';
import { failure, type Notice, toTyped } from '../errors.js';
import { writeNewick } from '../formats/newick/writer.js';
import { checkOptions } from '../options.js';
import { ranked } from '../trees/grid-tree.js';
import { checkTreeSet, type Settings, type TreeSet } from '../trees/tree-set.js';
import { addBootstrap } from './bootstrap.js';
import { collapse, newickFor, nodesFor, stander } from './height.js';
import { missingClades } from './majority.js';
import { centreOf, distancesTo } from './methods.js';
import { type ConsensusOptions, consensusRules } from './options.js';
import { scoreInputs } from './outliers.js';
import { type ConsensusResult, FORMAT_VERSION } from './result.js';
import { sampleOf } from './sample.js';
import { addSupport } from './support.js';
import { containedTrees, tropicalVertices } from './tree-polytrope.js';

/** A tree with no more than this share of the clades of a binary tree is nearly a star. */
const NEAR_STAR = 0.2;
/** A taxon's share of one tree's Newick, as it is built. */
const BYTES_PER_WRITTEN_TAXON = 60;

function starNotice(clades: number, taxa: number): Notice[] {
  if (taxa < 3 || clades > NEAR_STAR * (taxa - 2)) return [];
  const message =
    `the consensus is ${clades === 0 ? 'a star' : 'nearly a star'} (${clades} of ${taxa - 2} possible clades). The trees ` +
    'disagree too much to resolve it; that is no evidence of a simultaneous split. "tropical-median cluster" looks for ' +
    'groups of trees that agree.';
  return [{ code: 'STAR', message }];
}

export function checkConsensusOptions(options: ConsensusOptions): void {
  checkOptions(options, consensusRules);
  if (options.contains) checkTreeSet(options.contains);
  if ((options.vertices || options.contains) && (options.method ?? 'median') !== 'median') {
    throw failure('INVALID_OPTION', '--vertices and --contains describe the set of medians. Leave out --method.');
  }
}

/** For checked arguments. */
export function runConsensus(trees: TreeSet, options: ConsensusOptions, watch?: Poll): ConsensusResult {
  const { method = 'median', bootstrap, seed = 1 } = options;
  const height = options.height ?? (method === 'max' ? 'tallest' : 'typical');
  const solver = solverFor(options, watch);
  const { control } = solver;
  const { sample, notices } = sampleOf(trees, options.weights);
  const exact = trees.exact && !sample.weights.notice;
  control.poll({ stage: 'solve', done: 0, total: 0 });
  const centre = centreOf(sample, method, solver);
  const stand = stander(sample, height, control.poll);
  let standing = stand(centre.tree);
  const clades = standing.shape.parent.length - sample.taxa.length - 1;
  if (options.collapse) standing = collapse(standing, sample, options.collapse);
  const nodes = nodesFor(standing, sample);
  if (options.support) addSupport(nodes, standing.shape, sample, control);
  if (bootstrap) addBootstrap(nodes, standing.shape, sample, solver, { method, replicates: bootstrap, seed });

  const settings: Settings = {
    ...trees.settings,
    method,
    height,
    weighted: Boolean(options.weights ?? trees.data.weights),
    ...(options.collapse && { collapse: options.collapse }),
    ...(bootstrap && { bootstrap, seed }),
  };
  const { proof } = centre;
  const { distances, distanceSum } = distancesTo(centre, sample, solver);
  const result: ConsensusResult = {
    formatVersion: FORMAT_VERSION,
    newick: writeNewick(nodes),
    trees: trees.count,
    taxa: trees.taxa.length,
    dimension: proof ? proof.set.classes - 1 : 0,
    distanceSum,
    engine: solver.engine.name,
    exact,
    settings,
    counts: { ...trees.counts },
    notices: [
      ...solver.notices,
      ...notices,
      ...(proof && trees.count > 1 ? starNotice(clades, sample.taxa.length) : []),
    ],
    nodes,
    distances,
  };
  if (options.outliers) result.inputs = scoreInputs(trees, distances, sample.weights);
  if (options.missingClades) result.missingClades = missingClades(ranked(standing.tree), sample, control.poll);
  if (options.vertices && proof) {
    checkHeap(BYTES_PER_WRITTEN_TAXON * proof.set.classes * sample.taxa.length);
    result.vertices = Array.from(tropicalVertices(proof), (vertex) => {
      control.poll();
      return newickFor(stand(vertex), sample);
    }).sort();
  }
  if (options.contains && proof) result.contains = containedTrees(options.contains, proof, sample, exact, control.poll);
  return result;
}

/** The tropical median of the trees: the mean of the tropical vertices of their Fermat-Weber set. */
export function consensus(trees: TreeSet, options: ConsensusOptions = {}): ConsensusResult {
  checkTreeSet(trees);
  checkConsensusOptions(options);
  try {
    return runConsensus(trees, options);
  } catch (error) {
    throw toTyped(error);
  }
}
