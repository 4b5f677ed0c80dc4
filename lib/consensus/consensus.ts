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
import { contextOf } from './context.js';
import { addAnnotations } from './describe/annotations.js';
import { addBootstrap } from './describe/bootstrap.js';
import { Describer } from './describe/describer.js';
import { newickFor, nodesFor, type PlacedTree } from './describe/heights.js';
import { asymmetricDistances, type Measures, onGrid, robinsonFoulds, symmetricDistances } from './describe/measures.js';
import { scoreInputs } from './describe/outliers.js';
import { containedTrees, tropicalVertices } from './describe/polytrope.js';
import { addSampledAncestors, addSupport, skewNotice } from './describe/support.js';
import { minorityNotice, polytomyNotice, starNotice } from './describe/warnings.js';
import type { MethodContext, Summary } from './methods/method.js';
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
  describer: Describer,
  { sample, solver }: MethodContext,
  support: boolean | undefined,
): Notice[] {
  const { poll } = solver.control;
  const { height, dated } = describer.choice;
  if (support) addSupport(nodes, describer.evidence(shape), sample, dated, poll);
  if (dated) addSampledAncestors(nodes, describer.evidence(shape));
  const places = sample.forest.annotations.length > 0 && describer.evidence(shape).places;
  return [
    ...(height === 'ancestor' ? skewNotice(describer.evidence(shape)) : []),
    ...(places ? addAnnotations(nodes, places, sample, poll) : []),
  ];
}

function measure(
  summary: Summary,
  placed: PlacedTree,
  tropical: boolean,
  { sample, solver, clades }: MethodContext,
): Measures & Pick<ConsensusResult, 'metric' | 'logCredibility'> {
  if (summary.symmetric) return { ...symmetricDistances(summary, sample, solver), metric: 'symmetric' };
  if (tropical) return asymmetricDistances(summary, sample, solver);
  const topology = withShape(placed.tree.order, placed.shape);
  const credibility = logCredibility(clades().cladesOf(topology), clades().weigh(sample.weights.values));
  const measures =
    sample.forest.lengthless || sample.forest.unrooted
      ? { ...robinsonFoulds(topology, clades(), sample), metric: 'robinson-foulds' as const }
      : asymmetricDistances({ tree: onGrid(placed.tree) }, sample, solver);
  return { ...measures, ...(credibility !== undefined && { logCredibility: credibility }) };
}

function missingClades(tree: FlatTree, { sample: { forest, weights, taxa }, solver }: MethodContext): MissingClade[] {
  const { lacking } = againstMajority(tree, forest, weights.values, solver);
  return lacking
    .map(({ members, support }) => ({ taxa: Array.from(members, (taxon) => taxa[taxon]), support }))
    .filter((clade) => clade.taxa.length < taxa.length - Number(forest.rootLeaf !== undefined));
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

function settingsOf(trees: TreeSet, options: ConsensusOptions, method: string, { choice }: Describer): Settings {
  const { threshold, youngest, collapse, bootstrap, seed = 1 } = options;
  return {
    ...trees.settings,
    method,
    height: choice.height,
    weighted: Boolean(options.weights ?? trees.data.weights),
    ...(threshold !== undefined && { threshold }),
    ...(choice.dated && { tips: 'dated' }),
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
  const { context, notices: earlier } = contextOf(trees, options, watch);
  const { sample, solver } = context;
  const { control } = solver;
  const { forest, weights, taxa } = sample;
  const describer = new Describer(method, sample, solver, options);
  const notices = describer.relevant(earlier);
  control.poll({ stage: 'solve', done: 0, total: 0 });
  const summarise = prepare(context);
  const [summary] = summarise([weights.values]);
  const { proof } = summary;
  const whole = describer.place(summary.tree);
  const looksRooted = !notices.some(({ code }) => code === 'UNROOTED');
  if (!tropical) notices.push(...polytomyNotice(method, context.clades()));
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

  const placed = describer.collapse(whole);
  const nodes = nodesFor(placed, sample);
  notices.push(...describeNodes(nodes, placed.shape, describer, context, options.support));
  if (options.bootstrap) addBootstrap(nodes, placed.shape, summarise, context, options.bootstrap, options.seed ?? 1);
  const { distances, distanceSum, ...more } = measure(summary, whole, tropical, context);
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
    settings: settingsOf(trees, options, method, describer),
    counts: { ...trees.counts },
    notices,
    nodes,
    distances,
  };
  if (options.outliers) result.inputs = scoreInputs(trees, distances, weights);
  if (options.missingClades) result.missingClades = missingClades(withShape(placed.tree.order, placed.shape), context);
  if (options.comparison) {
    const methods = COMPARED.filter((name) => name !== 'symmetric' || trees.count <= MOST_COMPARED_TREES);
    result.comparison = compareOn(context, { methods });
  }
  if (options.sample && !forest.lengthless && !forest.unrooted)
    result.sample = drawnTrees(sample, options.sample, Boolean(placed.tips));
  if (options.vertices && proof) {
    checkHeap(BYTES_PER_WRITTEN_TAXON * proof.set.classes * taxa.length);
    result.vertices = Array.from(tropicalVertices(proof), (vertex) => {
      control.poll();
      return newickFor(describer.place(vertex), sample);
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
