// A tree that the user gives, to be annotated.
import { failure, quoteList } from '../../errors.js';
import { topologyOf, treeAsRead } from '../../trees/as-read.js';
import { wholeTree } from '../../trees/grid/grid-tree.js';
import { restrict, shortened } from '../../trees/raw.js';
import type { TreeSet } from '../../trees/tree-set.js';
import { unitTree } from '../../trees/walks/forks.js';
import { rootAtLeaf } from '../../trees/walks/rooting.js';
import type { MethodContext, Summariser } from './method.js';

export function checkSingleTree({ count, data }: TreeSet, role: string): void {
  if (count !== 1)
    throw failure('INVALID_OPTION', `the ${role} must be one tree, and there are ${count}. Keep only one.`, {
      file: data.files[0].file,
    });
}

export function target({ sample: { forest, taxa }, target: given }: MethodContext): Summariser {
  const { data, taxa: names } = given as TreeSet;
  const place = { file: data.files[0].file };
  const numbers = new Map(taxa.map((name, taxon) => [name, taxon]));
  const known = new Set(names);
  const absent = taxa.filter((name) => !known.has(name));
  if (absent.length > 0)
    throw failure(
      'TAXON_MISMATCH',
      `the target lacks ${quoteList(absent)}. Add them, or leave them out with --taxa.`,
      place,
    );
  if (data.unrooted && !forest.unrooted)
    throw failure('UNROOTED', 'the target is unrooted, and the trees are rooted. Read it with a root.', place);

  const read = treeAsRead(data, 0);
  const whole = unitTree(read.order.slice(), read.levels);
  const { order, levels } = shortened(
    whole,
    restrict(whole, (p) => numbers.has(names[whole.order[p]])),
  );
  const tree = unitTree(
    order.map((own) => numbers.get(names[own]) as number),
    levels,
  );
  if (forest.rootLeaf !== undefined) rootAtLeaf(tree, tree.order.indexOf(forest.rootLeaf));
  return (weightings) => weightings.map(() => ({ tree: wholeTree(topologyOf(tree)) }));
}
