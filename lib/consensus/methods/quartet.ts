// The NJst tree, improved by nearest-neighbour interchanges until none raises the weight of the quartets that it shares
// with the trees as read. That is a local optimum of weighted ASTRAL's score.

import type { Gene } from '../../clades/quartets.js';
import { geneOf, QuartetCounter } from '../../clades/quartets.js';
import { checkMemory } from '../../control.js';
import { topologyOf, treeAsRead } from '../../trees/as-read.js';
import { ranked, wholeTree } from '../../trees/grid/grid-tree.js';
import type { FlatTree } from '../../trees/tree-set.js';
import { rootHeight } from '../../trees/tree-set.js';
import { Forks } from '../../trees/walks/forks.js';
import { shapeOf } from '../../trees/walks/shape.js';
import { lowerMedian } from '../../trees/weights.js';
import type { MethodContext, Summariser } from './method.js';
import { njst } from './njst.js';

/** An interchange must gain more than rounding could. */
const LEAST_GAIN = 1e-9;

/** A binary tree whose nodes are the taxa, then the forks. */
class Climber {
  private readonly parent: Int32Array;
  /** By node: its two children, or -1. */
  private readonly children: Int32Array;
  private readonly root: number;

  constructor(
    { order, heights }: FlatTree,
    private readonly taxa = order.length,
  ) {
    const shape = shapeOf({ order, heights });
    let forks = taxa;
    const nodes = shape.taxon.map((taxon) => (taxon < 0 ? forks++ : taxon));
    [this.parent, this.children, this.root] = [
      new Int32Array(forks).fill(-1),
      new Int32Array(2 * forks).fill(-1),
      taxa,
    ];
    for (let id = 1; id < nodes.length; id++) {
      const up = (this.parent[nodes[id]] = nodes[shape.parent[id]]);
      this.children[2 * up + Number(this.children[2 * up] >= 0)] = nodes[id];
    }
  }

  /** `score` gives the weights of the three pairings of the four colours around a branch. */
  climb(score: (colours: Uint8Array) => Float64Array): void {
    const { parent, children, root } = this;
    const colours = new Uint8Array(this.taxa + 1);
    const waiting = new Set(Array.from(parent.keys()).slice(root + 1));
    for (const node of waiting) {
      waiting.delete(node);
      const up = parent[node];
      const slots = [2 * node, 2 * node + 1, 2 * up + Number(children[2 * up] === node)];
      colours.fill(3);
      for (const [colour, slot] of slots.entries()) this.walk(children[slot], (taxon) => (colours[taxon] = colour));
      const [now, second, first] = score(colours);
      if (Math.max(first, second) <= now * (1 + LEAST_GAIN)) continue;
      const [moved, sister] = [slots[first > second * (1 + LEAST_GAIN) ? 0 : 1], slots[2]];
      [children[moved], children[sister]] = [children[sister], children[moved]];
      [parent[children[moved]], parent[children[sister]]] = [node, up];
      for (const near of [up, ...slots.map((slot) => children[slot])]) if (near > root) waiting.add(near);
    }
  }

  /** Visits the leaves in order, each with the depth of the fork before it. */
  private walk(top: number, visit: (taxon: number, level: number) => unknown): void {
    for (const stack = [[top, 0, 0]]; stack.length > 0; ) {
      const [node, depth, level] = stack.pop() as number[];
      if (node < this.taxa) visit(node, level);
      else stack.push([this.children[2 * node + 1], depth + 1, depth], [this.children[2 * node], depth + 1, level]);
    }
  }

  tree(): FlatTree {
    const [order, levels]: number[][] = [[], []];
    this.walk(this.root, (taxon, level) => [order.push(taxon), levels.push(level)]);
    return topologyOf({ order: new Uint16Array(order), levels: new Uint16Array(levels.slice(1)) });
  }
}

function genesOf({ sample, settings }: MethodContext): Gene[] {
  const { forest, taxa, weights } = sample;
  const { supports, lengthless, unrooted, hasOutgroup, guided } = forest;
  const forks = new Forks(taxa.length);
  // Only estimated trees have lengths in substitutions. Taller ones are in other units, and count as if of height 1.
  const typical = lowerMedian(
    weights.values.map((_, i) => rootHeight(forest, i)),
    weights,
  );
  const rate =
    supports && !lengthless && settings.clock !== 'relative' ? 1 / Math.max(typical, 10 ** forest.exponent) : 0;
  return Array.from(weights.values, (_, i) => {
    const tree = treeAsRead(forest, i);
    const own =
      tree.levels.length > 0 && supports
        ? Array.from(tree.levels, (_, g) => supports[2 * (i * taxa.length + (tree.origins?.gaps[g] ?? g)) + 1])
        : [];
    // Programs leave the support off a branch that they resolved at random.
    const absent = own.some((support) => support >= 0) ? 0 : 1;
    const above = unrooted || hasOutgroup || guided?.[i] ? undefined : taxa.length;
    return geneOf(tree, (gap) => (own[gap] >= 0 ? own[gap] : absent), rate, above, forks);
  });
}

export function quartet(context: MethodContext): Summariser {
  const { sample, solver } = context;
  const taxa = sample.taxa.length;
  checkMemory(60 * sample.forest.order.length, solver.control);
  const [start, genes, counter] = [njst(context), genesOf(context), new QuartetCounter(taxa + 1)];
  return (weightings) =>
    start(weightings).map(({ tree }, k) => {
      const climber = new Climber(ranked(tree));
      climber.climb((colours) => {
        const scores = new Float64Array(3);
        solver.control.poll();
        for (const [i, gene] of genes.entries())
          if (weightings[k][i] > 0) counter.count(gene, colours, weightings[k][i], scores);
        return scores;
      });
      return { tree: wholeTree(climber.tree()) };
    });
}
