import { type Control, checkMemory } from '../control.js';
import { toNumber } from '../fraction.js';
import type { Ages, TreeNode } from '../trees/nodes.js';
import type { Shape } from '../trees/shape.js';
import { flatTree } from '../trees/tree-set.js';
import type { Weights } from '../trees/weights.js';
import { CladeScanner } from './clades.js';
import { lengthScale, type Sample } from './sample.js';

const HPD_MASS = 0.95;

/** Weighted sums that are exact, so that the order of the trees cannot change a mean. */
class ExactSums {
  private readonly small: Float64Array;
  private readonly large: bigint[];

  constructor(count: number) {
    this.small = new Float64Array(count);
    this.large = new Array<bigint>(count).fill(0n);
  }

  add(k: number, value: number, weight: number): void {
    const sum = this.small[k] + value * weight;
    if (sum <= Number.MAX_SAFE_INTEGER) this.small[k] = sum;
    else {
      this.large[k] += BigInt(this.small[k]) + BigInt(value) * BigInt(weight);
      this.small[k] = 0;
    }
  }

  means(totalWeight: number): number[] {
    return this.large.map((sum, k) => toNumber({ num: sum + BigInt(this.small[k]), den: BigInt(totalWeight) }));
  }
}

/** Scans every tree, and gives each node's mean height in grid units. */
function scanAll(scanner: CladeScanner, { forest, weights }: Sample, visit: (tree: number) => void): number[] {
  const { innerNodes, heights } = scanner;
  const sums = new ExactSums(heights.length);
  for (let tree = 0; tree < weights.values.length; tree++) {
    scanner.scan(flatTree(forest, tree));
    for (let k = 0; k < innerNodes.length; k++) sums.add(innerNodes[k], heights[innerNodes[k]], weights.values[tree]);
    visit(tree);
  }
  return sums.means(weights.total);
}

export function meanAncestorHeights(shape: Shape, sample: Sample, poll: () => void): number[] {
  return scanAll(new CladeScanner(shape), sample, () => poll());
}

/** The median and interval are TreeAnnotator's, with a weight of k counting as k copies. Sorts `heights`. */
function agesOf(heights: Float64Array, mean: number, weights: Weights, toLength: (units: number) => number): Ages {
  let masses = weights.values;
  if (weights.total > heights.length) {
    const trees = Array.from(heights.keys()).sort((a, b) => heights[a] - heights[b]);
    masses = masses.map((_, k) => weights.values[trees[k]]);
  }
  heights.sort();
  const wanted = Math.round(HPD_MASS * weights.total);
  let [low, high] = [0, heights.length - 1];
  for (let from = 0, to = 0, held = 0, width = Number.POSITIVE_INFINITY; ; held -= masses[from++]) {
    while (to < heights.length && held < wanted) held += masses[to++];
    if (held < wanted) break;
    if (heights[to - 1] - heights[from] < width) [low, high, width] = [from, to - 1, heights[to - 1] - heights[from]];
  }
  let middle = 0;
  let passed = masses[0];
  while (2 * passed < weights.total) passed += masses[++middle];
  const median = 2 * passed === weights.total ? (heights[middle] + heights[middle + 1]) / 2 : heights[middle];
  const interval = (a: number, b: number): [number, number] => [toLength(heights[a]), toLength(heights[b])];
  return {
    mean: toLength(mean),
    median: toLength(median),
    hpd: interval(low, high),
    range: interval(0, heights.length - 1),
  };
}

/** Gives every inner node its support and ages. */
export function addSupport(nodes: TreeNode[], shape: Shape, sample: Sample, control: Control): void {
  const scanner = new CladeScanner(shape);
  const { innerNodes } = scanner;
  const { weights } = sample;
  const trees = weights.values.length;
  checkMemory(8 * trees * innerNodes.length, control);
  const heights = new Float64Array(innerNodes.length * trees);
  const held = new Float64Array(innerNodes.length);
  const means = scanAll(scanner, sample, (tree) => {
    control.poll({ stage: 'support', done: tree, total: trees });
    for (let k = 0; k < innerNodes.length; k++) {
      heights[k * trees + tree] = scanner.heights[innerNodes[k]];
      held[k] += scanner.present[innerNodes[k]] * weights.values[tree];
    }
  });
  const toLength = lengthScale(sample);
  for (const [k, id] of innerNodes.entries()) {
    control.poll();
    nodes[id].support = held[k] / weights.total;
    nodes[id].ages = agesOf(heights.subarray(k * trees, (k + 1) * trees), means[id], weights, toLength);
  }
}
