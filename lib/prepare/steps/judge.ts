// Changes no tree. It records whether the trees lack lengths or roots.

import type { ErrorRecord, Place } from '../../errors.js';
import { failure, fromRecord, toRecord } from '../../errors.js';
import { tolerates } from '../../formats/read-options.js';
import type { FaultKind, RawChunk, RawTrees, Steps } from '../../trees/raw.js';
import {
  isLevel,
  LACKS_LENGTHS,
  MARKED_ROOTED,
  MARKED_UNROOTED,
  measure,
  onlyFile,
  placeOf,
  THREE_WAY_ROOT,
  treeOf,
  UTREE,
} from '../../trees/raw.js';
import { reroots } from '../options.js';
import type { Preparation } from '../preparation.js';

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

export function* judgeTrees({ raw, options, inferred }: Preparation): Steps<void> {
  for (const [kind, fault] of Object.entries(raw.faults))
    if (!tolerates(kind as FaultKind, options)) throw fromRecord(fault);
  inferred.lengthless = raw.faults.missing;
  if (inferred.lengthless && options.midpoint) {
    const cause =
      '--midpoint needs branch lengths, and this tree lacks some. Use --outgroup, or leave the trees unrooted.';
    throw failure('BAD_LENGTH', cause, inferred.lengthless);
  }
  if (reroots(options) || options.rooted) return;
  inferred.unrooted = yield* signOfNoRoots(raw);
  if (inferred.unrooted) return;
  noteThreeWayRoots(raw);
  noteLeafRoots(raw);
}
