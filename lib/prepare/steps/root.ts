// Gives every tree its root.
import type { Control } from '../../control.js';
import { describePlace, type ErrorRecord, failure, type Place, plural, toRecord } from '../../errors.js';
import {
  forEachTree,
  isLevel,
  LACKS_LENGTHS,
  MARKED_ROOTED,
  MARKED_UNROOTED,
  measure,
  onlyFile,
  placeOf,
  type RawChunk,
  type RawTree,
  type RawTrees,
  type Steps,
  THREE_WAY_ROOT,
  treeOf,
  UTREE,
} from '../../trees/raw.js';
import { Forks } from '../../trees/walks/forks.js';
import { rootAtLeaf, rootAtMidpoint, rootAtOutgroup, rootNear } from '../../trees/walks/rooting.js';
import { countMarked } from '../coverage.js';
import { firstSplit, guideTree } from '../guide/guide.js';

export interface RootOptions {
  /** Roots each tree in the middle of the branch to these taxa. */
  outgroup?: readonly string[];
  /** For a tree whose outgroup is absent or no clade: refuse it, drop it, or root it like the guide tree. */
  badOutgroup?: 'error' | 'drop' | 'guide';
  /** Roots each tree in the middle of its longest path. */
  midpoint?: boolean;
  /** Takes the roots as written, even of trees that look unrooted. */
  rooted?: boolean;
}

const ABSENT = 'this tree has no taxon of the outgroup';

function hasLevelLeaves(chunk: RawChunk, k: number): boolean {
  const tree = treeOf(chunk, k);
  const { height, departure } = measure(tree.leaves);
  return !(chunk.flags[k] & LACKS_LENGTHS) && isLevel(tree, height, departure);
}

/** The error for trees that look unrooted, if they do. */
export function* signOfNoRoots(raw: RawTrees): Steps<ErrorRecord | undefined> {
  const refusal = (cause: string, place: Place): ErrorRecord => {
    const remedy =
      'Root them with --outgroup A,B or --midpoint, take the roots as written with --rooted, or summarise their splits with --method majority.';
    return toRecord(failure('UNROOTED', `${cause}, and the method needs roots. ${remedy}`, place));
  };
  let threeWay = true;
  let level = true;
  for (const chunk of raw.chunks) {
    for (const [k, flags] of chunk.flags.entries()) {
      if (flags & MARKED_UNROOTED) return refusal('this tree is marked unrooted ([&U])', placeOf(raw, chunk, k));
      // MCMCTree writes its time trees so.
      if (flags & UTREE && !(flags & MARKED_ROOTED) && (flags & THREE_WAY_ROOT || !hasLevelLeaves(chunk, k)))
        return refusal('this tree is given as unrooted (UTREE)', placeOf(raw, chunk, k));
      threeWay &&= (flags & (THREE_WAY_ROOT | MARKED_ROOTED)) === THREE_WAY_ROOT;
      if (threeWay && level) level = hasLevelLeaves(chunk, k);
    }
    yield;
  }
  const cause = 'the trees look unrooted (every root has three or more children, and the leaves are not level)';
  return threeWay && !level ? refusal(cause, onlyFile(raw)) : undefined;
}

/** Pruning an unrooted tree can leave it a two-way root, so that the set is not refused. */
function noteThreeWayRoots(raw: RawTrees): void {
  let [trees, doubtful] = [0, 0];
  for (const chunk of raw.chunks) {
    trees += chunk.flags.length;
    for (const [k, flags] of chunk.flags.entries())
      doubtful += Number((flags & (THREE_WAY_ROOT | MARKED_ROOTED)) === THREE_WAY_ROOT && !hasLevelLeaves(chunk, k));
  }
  const message =
    `${doubtful} of ${trees} trees look unrooted (a three-way root, and leaves that are not level), and were taken as ` +
    'written. Root them with --outgroup or --midpoint, or say --rooted.';
  if (2 * doubtful > trees) raw.notices.push({ code: 'UNROOTED', message });
}

/** For trees that are taken as rooted without the user's word. */
export function noteDoubtfulRoots(raw: RawTrees): void {
  noteThreeWayRoots(raw);
  noteLeafRoots(raw);
}

/** PhyloBayes writes an unrooted tree with one of its leaves at the root. */
function noteLeafRoots(raw: RawTrees): void {
  const atRoot = (chunk: RawChunk, k: number): boolean => {
    const { leaves } = treeOf(chunk, k);
    return !(chunk.flags[k] & MARKED_ROOTED) && leaves.includes(0) && leaves.length > 2 && measure(leaves).height > 0;
  };
  if (!raw.chunks.every((chunk) => chunk.flags.every((_, k) => atRoot(chunk, k)))) return;
  const message =
    "the trees look unrooted: each has a leaf at its very root, as PhyloBayes's do. Root them with --midpoint or " +
    '--outgroup, unless that leaf is a sampled ancestor (then say --rooted).';
  raw.notices.push({ code: 'UNROOTED', message });
}

export interface Rooting {
  /** By name. */
  outgroup?: Uint8Array;
  policy: NonNullable<RootOptions['badOutgroup']>;
  midpoint?: boolean;
  /** For trees that stay unrooted: the taxon at which they are held. */
  rootLeaf?: number;
}

/** Gives the trees that the outgroup or the root leaf cannot root, each with the reason. */
export function* rootTrees(raw: RawTrees, { outgroup, midpoint, rootLeaf }: Rooting): Steps<Stray[]> {
  const strays: Stray[] = [];
  if (!outgroup && !midpoint && rootLeaf === undefined) return strays;
  yield* forEachTree(raw, (tree, chunk, k) => {
    const members = outgroup ? countMarked(tree.order, outgroup) : Number(tree.order.includes(rootLeaf ?? -1));
    let cause: string | undefined;
    if (midpoint) rootAtMidpoint(tree);
    else if (members === 0) cause = ABSENT;
    else if (!outgroup) rootAtLeaf(tree, tree.order.indexOf(rootLeaf as number));
    else if (members === tree.order.length) cause = 'this tree has no taxon outside the outgroup';
    else if (!rootAtOutgroup(tree, outgroup)) cause = 'the outgroup is not a clade in this tree';
    if (cause) strays.push({ chunk, k, cause });
  });
  return strays;
}

export interface Stray {
  chunk: RawChunk;
  k: number;
  cause: string;
}

/** The trees that have no taxon of the outgroup. */
export function* lackingOutgroup(raw: RawTrees, outgroup: Uint8Array): Steps<Stray[]> {
  const strays: Stray[] = [];
  yield* forEachTree(raw, ({ order }, chunk, k) => {
    if (countMarked(order, outgroup) === 0) strays.push({ chunk, k, cause: ABSENT });
  });
  return strays;
}

/**
 * Refuses or drops the strays, if that is the policy. Tells whether they are left for the guide. `also` is what each
 * remedy needs besides.
 */
export function settleStrays(
  raw: RawTrees,
  strays: Stray[],
  trees: number,
  { policy, outgroup }: Rooting,
  also = { drop: '', guide: '' },
): boolean {
  if (strays.length === 0 || !outgroup) return strays.length > 0;
  const [{ chunk, k, cause }] = strays;
  const place = placeOf(raw, chunk, k);
  const count = `${strays.length} of ${plural(trees, 'tree')}`;
  const hopeless = outgroup.every((mark) => mark);
  if (policy === 'error' || hopeless || (policy === 'drop' && strays.length === trees)) {
    const drop = strays.length < trees ? `--bad-outgroup drop${also.drop} to leave them out, ` : '';
    const remedy = hopeless
      ? 'Choose fewer taxa for it'
      : `Use ${drop}--bad-outgroup guide${also.guide} to root them like the rest`;
    throw failure(
      'BAD_OUTGROUP',
      `${cause}. The outgroup fails in ${count}. ${remedy}, or --midpoint${also.guide} in place of --outgroup.`,
      place,
    );
  }
  const fate = policy === 'drop' ? 'dropped' : 'rooted like the guide tree';
  raw.notices.push({
    code: 'OUTGROUP',
    message: `the outgroup is absent or no clade in ${count} (first: ${describePlace(place)}), which were ${fate}.`,
  });
  if (policy === 'drop') for (const stray of strays) stray.chunk.sizes[stray.k] = 0;
  return policy === 'guide';
}

/** The guide of the trees that are left, which must be on the first `taxa` names. It then roots the strays. */
export function* rootByGuide(
  raw: RawTrees,
  taxa: number,
  strays: Stray[],
  rooting: Rooting,
  control: Control,
): Steps<{ guide: RawTree; unseen: number }> {
  const trees: RawTree[] = [];
  yield* forEachTree(raw, (tree) => void trees.push(tree));
  const { rootLeaf } = rooting;
  const outgroup =
    rootLeaf === undefined ? rooting.outgroup?.subarray(0, taxa) : new Uint8Array(taxa).fill(1, rootLeaf, rootLeaf + 1);
  const found = yield* guideTree({ taxa, trees, outgroup }, control);
  const forks = new Forks(taxa);
  for (const { chunk, k } of strays) {
    const tree = treeOf(chunk, k);
    rootNear(tree, firstSplit(found.guide, tree), forks);
    yield;
  }
  return found;
}
