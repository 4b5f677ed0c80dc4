// From trees as written to a tree set: one taxon set, roots, level leaves, and the grid.
import { describePlace, failure, type Place } from '../errors.js';
import { LIMITS } from '../limits.js';
import { type Placed, pack } from './pack.js';
import {
  LEVEL_TOLERANCE,
  MARKED_ROOTED,
  MARKED_UNROOTED,
  measure,
  placeOf,
  type RawTree,
  type RawTrees,
  restrict,
  THREE_WAY_ROOT,
  treeOf,
} from './raw.js';
import { rootAtMidpoint, rootAtOutgroup } from './rooting.js';
import { chooseTaxa, countMarked, markNames, onlyFile, type Steps, type TaxonOptions } from './taxa.js';
import type { TreeSet } from './tree-set.js';

export interface PrepareOptions extends TaxonOptions {
  /** Roots each tree in the middle of the branch to these taxa. */
  outgroup?: readonly string[];
  /** Roots each tree in the middle of its longest path. */
  midpoint?: boolean;
  /** Takes the roots as written, even of trees that look unrooted. */
  rooted?: boolean;
  /** Brings every tree to height 1. */
  rescale?: boolean;
  /** Refuses trees that are not equidistant, instead of stretching them. */
  strict?: boolean;
}

/** Options that have no bearing on the result. */
const NOT_SETTINGS = ['threads', 'maxMemory', 'signal', 'onProgress'];

/** Why the trees look unrooted, if they do. */
export function* signOfNoRoots(raw: RawTrees): Steps<{ cause: string; place: Place } | undefined> {
  let threeWay = true;
  let level = true;
  for (const chunk of raw.chunks) {
    for (let k = 0; k < chunk.flags.length; k++) {
      const flags = chunk.flags[k];
      if (flags & MARKED_UNROOTED)
        return { cause: 'this tree is marked unrooted ([&U])', place: placeOf(raw, chunk, k) };
      threeWay &&= (flags & (THREE_WAY_ROOT | MARKED_ROOTED)) === THREE_WAY_ROOT;
      if (threeWay && level) level = measure(treeOf(chunk, k).leaves).departure <= LEVEL_TOLERANCE;
    }
    yield;
  }
  const cause = 'the trees look unrooted (every root has three or more children, and the leaves are not level)';
  return threeWay && !level ? { cause, place: onlyFile(raw) } : undefined;
}

function rootOnOutgroup(tree: RawTree, outgroup: Uint8Array, place: Place): void {
  const members = countMarked(tree.order, outgroup);
  if (members === 0 || members === tree.order.length) {
    const cause = members === 0 ? 'has no taxon of the outgroup' : 'has no taxon outside the outgroup';
    throw failure('BAD_OUTGROUP', `this tree ${cause}. Choose another --outgroup, or use --midpoint.`, place);
  }
  if (!rootAtOutgroup(tree, outgroup)) {
    const remedy = 'Give --outgroup a single taxon, or use --midpoint.';
    throw failure('BAD_OUTGROUP', `the outgroup is not a clade in this tree. ${remedy}`, place);
  }
}

const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

function checkHeight(height: number, departure: number, options: PrepareOptions, place: () => Place): void {
  if (height > LIMITS.height || (height > 0 && height < 1 / LIMITS.height)) {
    throw failure(
      'BAD_LENGTH',
      `its height, ${height}, is outside 1e-100 to 1e100. Change the unit of length.`,
      place(),
    );
  }
  if (options.rescale && height === 0) {
    throw failure('BAD_LENGTH', 'all its lengths are 0, so --rescale cannot bring it to height 1. Remove it.', place());
  }
  if (options.strict && departure > LEVEL_TOLERANCE) {
    const cause = `this tree is not equidistant: its leaves differ in depth by ${percent(departure)} of its height.`;
    throw failure('NOT_EQUIDISTANT', `${cause} Leave out --strict to have them stretched.`, place());
  }
}

export function* prepare(raw: RawTrees, options: PrepareOptions): Steps<TreeSet> {
  const { kept, size, dropping } = yield* chooseTaxa(raw, options);
  const outgroup = options.outgroup && markNames(raw, options.outgroup, 'outgroup');
  const unrooted = outgroup || options.midpoint || options.rooted ? undefined : yield* signOfNoRoots(raw);
  // An outgroup that is not kept still places the root.
  const keptForRooting = kept.map((mark, id) => mark | (outgroup?.[id] ?? 0));
  const placed: Placed[] = [];
  const uneven = { trees: 0, departure: 0, place: {} };
  let incomplete = 0;
  for (const chunk of raw.chunks) {
    const heights = new Float64Array(chunk.flags.length).fill(Number.NaN);
    placed.push({ chunk, heights });
    for (let k = 0; k < heights.length; k++) {
      let tree = treeOf(chunk, k);
      if (dropping && countMarked(tree.order, kept) < size) {
        incomplete++;
        continue;
      }
      if (unrooted) {
        const remedy = 'Root them with --outgroup A,B or --midpoint, or take the roots as written with --rooted.';
        throw failure('UNROOTED', `${unrooted.cause}, and the method needs roots. ${remedy}`, unrooted.place);
      }
      if (tree.order.length > size) tree = restrict(tree, keptForRooting);
      if (outgroup) rootOnOutgroup(tree, outgroup, placeOf(raw, chunk, k));
      if (options.midpoint) rootAtMidpoint(tree);
      if (tree.order.length > size) tree = restrict(tree, kept);
      const { height, departure } = measure(tree.leaves);
      checkHeight(height, departure, options, () => placeOf(raw, chunk, k));
      heights[k] = height;
      if (departure <= LEVEL_TOLERANCE) continue;
      uneven.trees++;
      if (departure > uneven.departure) Object.assign(uneven, { departure, place: placeOf(raw, chunk, k) });
    }
    yield;
  }

  const read = raw.files.reduce((sum, file) => sum + file.trees, 0);
  const { burnin, thinned, cutOff } = raw.dropped;
  const used = read - burnin - thinned - incomplete;
  if (used === 0) {
    const cause = `too few trees are left: none of the ${incomplete} has all ${size} taxa, so --missing drop leaves no trees.`;
    const remedy = 'Choose well-covered taxa with --taxa; "tropical-median inspect" shows the coverage.';
    throw failure('NO_TREES', `${cause} ${remedy}`, onlyFile(raw));
  }
  if (used < read) {
    const reasons = Object.entries({ 'as burn-in': burnin, 'by thinning': thinned, 'for missing taxa': incomplete });
    const dropped = reasons.filter(([, count]) => count > 0).map(([reason, count]) => `${count} ${reason}`);
    raw.notices.push({
      code: 'TREES_DROPPED',
      message: `read ${read} trees, dropped ${dropped.join(' and ')}, used ${used}.`,
    });
  }
  if (uneven.trees > 0) {
    const message =
      `${uneven.trees} of ${used} trees are not equidistant, by up to ${percent(uneven.departure)} of the height ` +
      `(${describePlace(uneven.place)}). Their leaves were brought level with the deepest by stretching the leaf ` +
      'branches, so dated tips lose their dates. --strict refuses such trees.';
    raw.notices.push({ code: 'STRETCHED', message });
  }
  const settings = Object.entries(options).filter(
    ([name, value]) => value !== undefined && !NOT_SETTINGS.includes(name),
  );
  return yield* pack(
    raw,
    placed,
    kept,
    { read, burnin, thinned, incomplete, cutOff, used },
    structuredClone(Object.fromEntries(settings)),
  );
}
