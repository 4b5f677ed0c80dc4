// The guide tree as a summary. It is made from the trees as read, without their grafts.

import { guideTree } from '../../prepare/guide/guide.js';
import { topologyOf, treeAsRead } from '../../trees/as-read.js';
import { wholeTree } from '../../trees/grid/grid-tree.js';
import { runSteps } from '../../trees/raw.js';
import type { MethodContext, Summariser } from './method.js';

export function njst({ sample: { forest, taxa, weights }, solver, settings }: MethodContext): Summariser {
  const trees = Array.from(weights.values, (_, i) => treeAsRead(forest, i));
  const named = new Set(settings.outgroup as readonly string[] | undefined);
  const marks = Uint8Array.from(taxa, (name, taxon) => Number(named.has(name) || taxon === forest.rootLeaf));
  const outgroup = marks.includes(1) && marks.includes(0) ? marks : undefined;
  return (weightings) =>
    weightings.map((own) => {
      const { guide } = runSteps(
        guideTree({ taxa: taxa.length, trees, weights: own, outgroup }, solver),
        solver.control.poll,
      );
      return { tree: wholeTree(topologyOf(guide)) };
    });
}
