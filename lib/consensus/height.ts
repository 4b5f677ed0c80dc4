// The median is defined up to a constant added to all its heights. This file chooses the constant.
import { failure } from '../errors.js';
import { writeNewick } from '../formats/newick/writer.js';
import { type Fraction, parseFraction, timesPowerOfTen, toNumber } from '../fraction.js';
import { GRID_NOISE } from '../trees/grid.js';
import { type GridTree, ranked } from '../trees/grid-tree.js';
import { drop, type Level, levelOf, nodesOf, type TreeNode, toUnits } from '../trees/nodes.js';
import { type Shape, shapeOf } from '../trees/shape.js';
import { lowestHeight, rootHeight } from '../trees/tree-set.js';
import { lowerMedian } from '../trees/weights.js';
import type { Height } from './options.js';
import { lengthScale, type Sample } from './sample.js';
import { meanAncestorHeights } from './support.js';

/** A tree with its leaves put in place. */
export interface Standing {
  tree: GridTree;
  shape: Shape;
  /** The root's height. */
  root: Level;
}

/** The root's height less the lowest inner node's. */
function spanOf(tree: GridTree, shape: Shape): Level {
  const { wholes, parts } = tree;
  let lowest = 0;
  for (let g = 1; g < wholes.length; g++) if ((wholes[g] - wholes[lowest] || parts[g] - parts[lowest]) < 0) lowest = g;
  return drop(levelOf(tree, shape.gap[0]), levelOf(tree, lowest), tree.denominator);
}

/** Gives a function that stands any tree of this sample at the chosen height. */
export function stander(sample: Sample, height: Height, poll: () => void): (tree: GridTree) => Standing {
  const { forest, weights, exponent } = sample;
  const roots = weights.values.map((_, i) => rootHeight(forest, i));
  const tallest = roots.reduce((a, b) => Math.max(a, b));
  const usualRoot = lowerMedian(roots, weights);
  const usualLowest = lowerMedian(
    weights.values.map((_, i) => lowestHeight(forest, i)),
    weights,
  );

  const rootFor = (tree: GridTree, shape: Shape): Level => {
    const span = spanOf(tree, shape);
    if (typeof height === 'number') {
      const units = toNumber(timesPowerOfTen(parseFraction(height) as Fraction, exponent));
      const least = toUnits(span, tree.denominator);
      if (units >= least - GRID_NOISE && units < 1e200) return [units, 0];
      const cause =
        units < least
          ? `is below the consensus's span of ${lengthScale(sample)(least)}, so a leaf branch would be negative`
          : 'is too large';
      throw failure(
        'BAD_HEIGHT',
        `the height ${height} ${cause}. Give --height at least the span, or typical or tallest.`,
      );
    }
    const lifted = span[0] + usualLowest;
    if (height === 'tallest' || lifted >= tallest) return [tallest, 0];
    return lifted < usualRoot ? [usualRoot, 0] : [lifted, span[1]];
  };

  return (tree) => {
    const shape = shapeOf(ranked(tree));
    if (height !== 'ancestor') return { tree, shape, root: rootFor(tree, shape) };
    const means = meanAncestorHeights(shape, sample, poll);
    const wholes = Float64Array.from(shape.nodeOfGap, (node) => means[node]);
    return {
      tree: { order: tree.order, wholes, parts: wholes.map(() => 0), denominator: 1 },
      shape,
      root: [means[0], 0],
    };
  };
}

export function nodesFor({ tree, shape, root }: Standing, sample: Sample): TreeNode[] {
  return nodesOf(tree, shape, root, sample.taxa, lengthScale(sample));
}

export const newickFor = (standing: Standing, sample: Sample): string => writeNewick(nodesFor(standing, sample));

/** Merges each inner branch shorter than `length` into the node above. The other nodes keep their heights. */
export function collapse(standing: Standing, sample: Sample, length: number): Standing {
  const { tree, shape, root } = standing;
  const survivor = shape.parent.map((_, id) => id);
  for (const [id, node] of nodesFor(standing, sample).entries()) {
    if (node.parent !== null && node.length < length) survivor[id] = survivor[node.parent];
  }
  const lift = (values: Float64Array): Float64Array =>
    values.map((_, g) => values[shape.gap[survivor[shape.nodeOfGap[g]]]]);
  const merged = { ...tree, wholes: lift(tree.wholes), parts: lift(tree.parts) };
  return { tree: merged, shape: shapeOf(ranked(merged)), root };
}
