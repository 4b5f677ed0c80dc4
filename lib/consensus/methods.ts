// Each method is the pointwise maximum of the trees after a shift of each.

import type { Solver } from '../engines/select.js';
import { dot, toNumber } from '../fraction.js';
import { type ProvenTrees, provenTrees } from '../proof/solve.js';
import { Ancestors } from '../trees/ancestors.js';
import { type ExactShift, envelopeAt, type GridTree, sumOverPairs } from '../trees/grid-tree.js';
import { flatTree, pairCount, pairSum, roughPairSum } from '../trees/tree-set.js';
import type { Method } from './options.js';
import { lengthScale, problemOf, type Sample, sourcesOf, weightedDistance } from './sample.js';

export interface Centre {
  tree: GridTree;
  /** For the median. */
  proof?: ProvenTrees;
}

function shiftFor({ forest, weights, taxa }: Sample, method: Method): ExactShift {
  const wholes = new Float64Array(weights.values.length);
  const remainders = new Int32Array(wholes.length);
  const denominator = method === 'center' ? pairCount(taxa.length) : 1;
  for (let i = 0; i < wholes.length; i++) {
    if (method === 'center') {
      // To coordinate sum 0.
      wholes[i] = Number(pairSum(forest, i) / BigInt(denominator));
      remainders[i] = Number(pairSum(forest, i) % BigInt(denominator));
    } else if (method === 'barycenter') {
      // To height 0 for the first two taxa.
      const { order, heights } = flatTree(forest, i);
      const [p, q] = [order.indexOf(0), order.indexOf(1)];
      wholes[i] = heights.subarray(Math.min(p, q), Math.max(p, q)).reduce((a, b) => Math.max(a, b), 0);
    }
  }
  return { wholes, remainders, denominator };
}

export function maximumAt(sample: Sample, shift: ExactShift, { engine, control }: Solver): GridTree {
  return envelopeAt(engine.treeAt({ ...problemOf(sample), ...shift }, control), shift);
}

export function centreOf(sample: Sample, method: Method, solver: Solver): Centre {
  if (method === 'median') {
    const proof = provenTrees(solver, sourcesOf(sample));
    return { tree: proof.tree, proof };
  }
  return { tree: maximumAt(sample, shiftFor(sample, method), solver) };
}

/** The most by which each input exceeds the tree at some pair, with the tree's denominator. */
function excessesOver(tree: GridTree, { forest, weights }: Sample, solver: Solver): ExactShift {
  const ancestors = new Ancestors(tree.order.length);
  const remainders = new Int32Array(weights.values.length);
  const excesses = weights.values.map((_, i) => {
    solver.control.poll();
    const [most, part] = ancestors.load(flatTree(forest, i)).exactExcessOver(tree);
    remainders[i] = -part;
    return most;
  });
  return { wholes: excesses, remainders, denominator: tree.denominator };
}

/** Each input's distance to the centre: the sum over pairs of centre less input, plus their number times the excess. */
export function distancesTo(
  { tree, proof }: Centre,
  sample: Sample,
  solver: Solver,
): { distances: number[]; distanceSum: number } {
  // Every input supplies some pair of the median, so there its excess is its shift.
  const excess = proof?.mean ?? excessesOver(tree, sample, solver);
  const { forest, weights } = sample;
  const den = BigInt(tree.denominator);
  const pairs = pairCount(sample.taxa.length);
  const treeSum = sumOverPairs(tree);
  const toLength = lengthScale(sample);
  const distances: number[] = [];
  // Numerators over `den`. Doubles hold them while every term is small, as it is on few taxa.
  const small = new Float64Array(weights.values.length);
  let largeTotal = 0n;
  for (let i = 0, base = Number(treeSum); i < small.length; i++) {
    const lift = pairs * (excess.wholes[i] * tree.denominator + excess.remainders[i]);
    const own = roughPairSum(forest, i) * tree.denominator;
    if (Math.abs(base) + Math.abs(lift) + own < Number.MAX_SAFE_INTEGER) {
      small[i] = base + lift - own;
      distances.push(2 * toLength(small[i] / tree.denominator));
      continue;
    }
    const num =
      treeSum +
      BigInt(pairs) * (BigInt(excess.wholes[i]) * den + BigInt(excess.remainders[i])) -
      pairSum(forest, i) * den;
    largeTotal += num * BigInt(weights.values[i]);
    distances.push(2 * toLength(toNumber({ num, den })));
  }
  return { distances, distanceSum: weightedDistance(sample, { num: largeTotal + dot(weights.values, small), den }) };
}
