// Brings the supports of branches to the scale from 0 to 1. It changes nothing else.

import { failure, plural } from '../../errors.js';
import type { RawChunk, RawTree, Steps } from '../../trees/raw.js';
import { countTrees, forEachTree, keepColumns, onlyFile, SUPPORT } from '../../trees/raw.js';
import type { Preparation } from '../preparation.js';

export const supportsOf = (chunk: RawChunk, tree: RawTree): Float64Array | undefined =>
  tree.annotations[chunk.columns.findIndex(({ name }) => name === SUPPORT)];

/** The greatest support, or -1, and whether any lies between 0 and 1. */
function rangeOf(values: Float64Array = new Float64Array(0)): { most: number; hasFraction: boolean } {
  let [most, hasFraction] = [-1, false];
  for (let at = 1; at < values.length; at += 2) {
    if (values[at] > most) most = values[at];
    hasFraction ||= values[at] > 0 && values[at] < 1;
  }
  return { most, hasFraction };
}

export function* scaleSupports({ raw, options: { branchSupport, contractSupport } }: Preparation): Steps<void> {
  if (!branchSupport && contractSupport === undefined) return;
  const counts = { shares: 0, percentages: 0, either: 0, none: 0, beyond: 0 };
  const kindOf = (values: Float64Array | undefined): keyof typeof counts => {
    const { most, hasFraction } = rangeOf(values);
    return most > 100 ? 'beyond' : most > 1 ? 'percentages' : hasFraction ? 'shares' : most < 0 ? 'none' : 'either';
  };
  yield* forEachTree(raw, (tree, chunk) => void counts[kindOf(supportsOf(chunk, tree))]++);
  const { shares, percentages, either, none, beyond } = counts;
  const note = (applies: unknown, message: string): unknown =>
    applies && raw.notices.push({ code: 'SUPPORTS', message });
  const refuse = (cause: string): never => {
    throw failure('BAD_SUPPORT', cause, onlyFile(raw));
  };
  if (contractSupport !== undefined && beyond > 0)
    refuse(
      `the labels of ${plural(beyond, 'tree')} pass 100, so the scale of support is not known. Use --contract-length, or write percentages.`,
    );
  if (contractSupport === 1 && percentages > 0)
    refuse(
      'the supports are percentages, so 1 can mean 1% or all. Say --contract-support 1% or --contract-support 100%.',
    );
  note(beyond, `the labels of forks pass 100 in ${plural(beyond, 'tree')}, so none were taken for supports.`);
  note(
    shares && percentages && !beyond,
    `${shares} trees have supports from 0 to 1, and ${percentages} from 0 to 100. Each was read on its own scale.`,
  );
  note(
    either && !shares && !percentages && !beyond,
    'every support is 0 or 1, so the scale is ambiguous. 1 was taken for full support.',
  );
  note(
    none && contractSupport !== undefined,
    none === countTrees(raw)
      ? 'no tree has supports, so --contract-support did nothing. --contract-length needs none.'
      : `${plural(none, 'tree has', 'trees have')} no supports, and lost no branch to --contract-support.`,
  );
  if (beyond > 0) return keepColumns(raw, (name) => name !== SUPPORT);
  yield* forEachTree(raw, (tree, chunk) => {
    const values = supportsOf(chunk, tree);
    const kind = kindOf(values);
    if (values && (kind === 'percentages' || (kind === 'either' && percentages > shares)))
      for (let at = 1; at < values.length; at += 2) values[at] /= 100;
  });
}
