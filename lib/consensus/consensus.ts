import { COMPARED, compareOn } from '../analysis/compare.js';
import { logCredibility } from '../clades/credible.js';
import { againstMajority } from '../clades/majority.js';
import { abortFailure, asyncRules, checkHeap, type Poll } from '../control.js';
import { failure, type Notice, toTyped } from '../errors.js';
import { writeNewick } from '../formats/newick/writer.js';
import { checkOptions, pick } from '../options.js';
import { treeAsRead } from '../trees/as-read.js';
import { ranked } from '../trees/grid/grid-tree.js';
import type { TreeNode } from '../trees/nodes.js';
import { checkTreeSet, type FlatTree, type Settings, type TreeSet } from '../trees/tree-set.js';
import { type Shape, withShape } from '../trees/walks/shape.js';
import { jobOf } from './context.js';
import { addAnnotations } from './describe/annotations.js';
import { addBootstrap } from './describe/bootstrap.js';
import { Presenter } from './describe/describer.js';
import { newickFor, nodesFor, type Standing } from './describe/heights.js';
import { asymmetricDistances, type Measures, onGrid, robinsonFoulds, symmetricDistances } from './describe/measures.js';
import { scoreInputs } from './describe/outliers.js';
import { containedTrees, tropicalVertices } from './describe/polytrope.js';
import { addSampledAncestors, addSupport, skewNotice } from './describe/support.js';
import { minorityNotice, polytomyNotice, starNotice } from './describe/warnings.js';
import type { Job, Summary } from './methods/method.js';
import { METHOD_TABLE } from './methods/table.js';
import { checkSingleTree } from './methods/target.js';
import { type ConsensusAsyncOptions, type ConsensusOptions, consensusRules } from './options.js';
import { type ConsensusResult, type DrawnTree, FORMAT_VERSION, type MissingClade } from './result.js';
import { lengthScale, type Sample } from './sample.js';

/** A taxon's share of one tree's Newick, as it is built. */
const BYTES_PER_WRITTEN_TAXON = 60;
/** Past these, `comparison` leaves out the symmetric median, which would take most of the time. */
const MOST_COMPARED_TREES = 3000;
/** `sample` has no more leaves in all. */
const MOST_DRAWN_LEAVES = 30_000;

/** `has` stands for the options that are tree sets, which the command reads later. */
export function checkCombination(
  options: Omit<ConsensusOptions, 'contains' | 'target' | 'weights'>,
  has: { contains?: unknown; target?: unknown },
): void {
  const refuse = (cause: string): never => {
    throw failure('INVALID_OPTION', cause);
  };
  const method = options.method ?? 'median';
  if (has.target && options.method) refuse('--target gives the tree. Leave out --method.');
  if (has.target && options.bootstrap)
    refuse('--target gives the tree, which no resample can change. Leave out --bootstrap.');
  if ((options.vertices || has.contains) && (method !== 'median' || has.target))
    refuse(`--vertices and --contains describe the set of medians. Leave out --${has.target ? 'target' : 'method'}.`);
  if (options.threshold !== undefined && method !== 'majority') refuse('--threshold needs --method majority.');
}

function checkConsensusOptions(options: ConsensusOptions): void {
  checkOptions(options, consensusRules);
  for (const trees of [options.contains, options.target]) if (trees) checkTreeSet(trees);
  checkCombination(options, options);
}

/** Checks the arguments of consensusAsync, and gives the options that are plain data. */
export function checkAsyncCall(trees: TreeSet, options: ConsensusAsyncOptions): ConsensusOptions {
  checkTreeSet(trees);
  checkOptions(options, { ...consensusRules, ...asyncRules });
  const settings = pick<ConsensusOptions>(options, consensusRules);
  checkConsensusOptions(settings);
  if (options.signal?.aborted) throw abortFailure(options.signal);
  return settings;
}

/** Adds what the inputs say of each node. */
function describeNodes(
  nodes: TreeNode[],
  shape: Shape,
  presenter: Presenter,
  { sample, solver }: Job,
  support: boolean | undefined,
): Notice[] {
  const { poll } = solver.control;
  const { height, dated } = presenter.stance;
  if (support) addSupport(nodes, presenter.survey(shape), sample, dated, poll);
  if (dated) addSampledAncestors(nodes, presenter.survey(shape));
  const places = sample.forest.notes.length > 0 && presenter.survey(shape).places;
  return [
    ...(height === 'ancestor' ? skewNotice(presenter.survey(shape)) : []),
    ...(places ? addAnnotations(nodes, places, sample, poll) : []),
  ];
}

function measure(
  summary: Summary,
  standing: Standing,
  tropical: boolean,
  { sample, solver, clades }: Job,
): Measures & Pick<ConsensusResult, 'metric' | 'logCredibility'> {
  if (summary.symmetric) return { ...symmetricDistances(summary, sample, solver), metric: 'symmetric' };
  if (tropical) return asymmetricDistances(summary, sample, solver);
  const topology = withShape(standing.tree.order, standing.shape);
  const credibility = logCredibility(clades().cladesOf(topology), clades().weigh(sample.weights.values));
  const measures =
    sample.forest.lengthless || sample.forest.unrooted
      ? { ...robinsonFoulds(topology, clades(), sample), metric: 'robinson-foulds' as const }
      : asymmetricDistances({ tree: onGrid(standing.tree) }, sample, solver);
  return { ...measures, ...(credibility !== undefined && { logCredibility: credibility }) };
}

function missingClades(tree: FlatTree, { sample: { forest, weights, taxa }, solver }: Job): MissingClade[] {
  const { lacking } = againstMajority(tree, forest, weights.values, solver);
  return lacking
    .map(({ members, support }) => ({ taxa: Array.from(members, (taxon) => taxa[taxon]), support }))
    .filter((clade) => clade.taxa.length < taxa.length - Number(forest.anchor !== undefined));
}

function drawnTrees(sample: Sample, wanted: number, withTips: boolean): DrawnTree[] {
  const trees = sample.weights.values.length;
  const count = Math.min(wanted, trees, Math.floor(MOST_DRAWN_LEAVES / sample.taxa.length));
  const toLength = lengthScale(sample);
  const brief = (values: Float64Array): number[] =>
    Array.from(values, (units) => Number(toLength(units).toPrecision(5)));
  return Array.from({ length: count }, (_, k) => {
    const { order, heights, tips } = treeAsRead(sample.forest, Math.floor(((k + 0.5) * trees) / count));
    return { order: Array.from(order), heights: brief(heights), ...(withTips && tips && { tips: brief(tips) }) };
  });
}

function settingsOf(trees: TreeSet, options: ConsensusOptions, method: string, { stance }: Presenter): Settings {
  const { threshold, youngest, collapse, bootstrap, seed = 1 } = options;
  return {
    ...trees.settings,
    method,
    height: stance.height,
    weighted: Boolean(options.weights ?? trees.data.weights),
    ...(threshold !== undefined && { threshold }),
    ...(stance.dated && { tips: 'dated' }),
    ...(youngest !== undefined && { youngest }),
    ...(collapse && { collapse }),
    ...(bootstrap && { bootstrap, seed }),
  };
}

/** For checked arguments. */
export function runConsensus(trees: TreeSet, options: ConsensusOptions, watch?: Poll): ConsensusResult {
  if (options.target) checkSingleTree(options.target, 'target');
  const method = options.target ? 'target' : (options.method ?? 'median');
  const { tropical, prepare } = METHOD_TABLE[method];
  const { job, notices: earlier } = jobOf(trees, options, watch);
  const { sample, solver } = job;
  const { control } = solver;
  const { forest, weights, taxa } = sample;
  const presenter = new Presenter(method, sample, solver, options);
  const notices = presenter.relevant(earlier);
  control.poll({ stage: 'solve', done: 0, total: 0 });
  const summarise = prepare(job);
  const [summary] = summarise([weights.values]);
  const { proof } = summary;
  const whole = presenter.stand(summary.tree);
  const looksRooted = !notices.some(({ code }) => code === 'UNROOTED');
  if (!tropical) notices.push(...polytomyNotice(method, job.clades()));
  else if (trees.count > 1 && looksRooted) {
    if (proof || summary.symmetric)
      notices.push(...starNotice(method, whole.shape.parent.length - taxa.length - 1, taxa.length));
    notices.push(
      ...minorityNotice(
        method,
        againstMajority(ranked(summary.tree), forest, weights.values, solver),
        Boolean(forest.grafted),
      ),
    );
  }

  const standing = presenter.collapse(whole);
  const nodes = nodesFor(standing, sample);
  notices.push(...describeNodes(nodes, standing.shape, presenter, job, options.support));
  if (options.bootstrap) addBootstrap(nodes, standing.shape, summarise, job, options.bootstrap, options.seed ?? 1);
  const { distances, distanceSum, ...more } = measure(summary, whole, tropical, job);
  const exact = trees.exact && !weights.notice;
  const result: ConsensusResult = {
    formatVersion: FORMAT_VERSION,
    newick: writeNewick(nodes, { lengths: !forest.lengthless }),
    trees: trees.count,
    taxa: taxa.length,
    dimension: proof ? proof.set.classes - 1 : 0,
    distanceSum,
    ...more,
    ...(forest.unrooted && { unrooted: true }),
    ...(forest.lengthless && { cladogram: true }),
    engine: solver.engine.name,
    exact,
    settings: settingsOf(trees, options, method, presenter),
    counts: { ...trees.counts },
    notices,
    nodes,
    distances,
  };
  if (options.outliers) result.inputs = scoreInputs(trees, distances, weights);
  if (options.missingClades) result.missingClades = missingClades(withShape(standing.tree.order, standing.shape), job);
  if (options.comparison) {
    const methods = COMPARED.filter((name) => name !== 'symmetric' || trees.count <= MOST_COMPARED_TREES);
    result.comparison = compareOn(job, { methods });
  }
  if (options.sample && !forest.lengthless && !forest.unrooted)
    result.sample = drawnTrees(sample, options.sample, Boolean(standing.tips));
  if (options.vertices && proof) {
    checkHeap(BYTES_PER_WRITTEN_TAXON * proof.set.classes * taxa.length);
    result.vertices = Array.from(tropicalVertices(proof), (vertex) => {
      control.poll();
      return newickFor(presenter.stand(vertex), sample);
    }).sort();
  }
  if (options.contains && proof) result.contains = containedTrees(options.contains, proof, sample, exact, control.poll);
  return result;
}

/** One tree that stands for the trees: by default their tropical median, the mean of the vertices of their Fermat-Weber set. */
export function consensus(trees: TreeSet, options: ConsensusOptions = {}): ConsensusResult {
  checkTreeSet(trees);
  checkConsensusOptions(options);
  try {
    return runConsensus(trees, options);
  } catch (error) {
    throw toTyped(error);
  }
}
