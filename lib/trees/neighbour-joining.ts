import { unitTree } from './forks.js';
import type { RawTree } from './raw.js';

/** The pair with the least criterion, as a * size + b for b < a. Ties go to the first. */
function closest(distances: Float64Array, size: number, left: number, means: Float64Array): number {
  let least = Number.POSITIVE_INFINITY;
  let found = 0;
  for (let a = 1; a < left; a++) {
    let bound = least + means[a];
    for (let b = 0, at = a * size; b < a; b++, at++) {
      if (distances[at] - means[b] >= bound) continue;
      bound = distances[at] - means[b];
      least = bound - means[a];
      found = at;
    }
  }
  return found;
}

/** Saitou and Nei's tree for a symmetric matrix, which it overwrites, with an arbitrary root. It yields after each join. */
export function* neighbourJoining(distances: Float64Array, size: number): Generator<void, RawTree, void> {
  // Each cluster is a chain of leaves, and a join links two chains by a gap.
  const heads = Array.from({ length: size }, (_, leaf) => leaf);
  const tails = [...heads];
  const [next, joinedAt] = [new Int32Array(size), new Int32Array(size)];
  const sums = new Float64Array(size).map((_, a) =>
    distances.subarray(a * size, (a + 1) * size).reduce((x, y) => x + y),
  );
  const means = new Float64Array(size);
  for (let left = size; left > 1; left--) {
    for (let a = 0; a < left; a++) means[a] = sums[a] / Math.max(1, left - 2);
    const at = closest(distances, size, left, means);
    const [a, b, last] = [Math.floor(at / size), at % size, left - 1];
    const apart = distances[at];
    next[tails[b]] = heads[a];
    joinedAt[tails[b]] = left;
    tails[b] = tails[a];
    sums[b] = 0;
    for (let c = 0; c < left; c++) {
      if (c === a || c === b) continue;
      const both = distances[a * size + c] + distances[b * size + c];
      const merged = (both - apart) / 2;
      distances[b * size + c] = distances[c * size + b] = merged;
      sums[c] += merged - both;
      sums[b] += merged;
    }
    for (let c = 0; c < last; c++) distances[a * size + c] = distances[c * size + a] = distances[last * size + c];
    [heads[a], tails[a], sums[a]] = [heads[last], tails[last], sums[last]];
    yield;
  }
  const order = new Uint16Array(size);
  for (let p = 0, leaf = heads[0]; p < size; p++, leaf = next[leaf]) order[p] = leaf;
  return unitTree(
    order,
    Array.from(order, (leaf) => joinedAt[leaf]),
  );
}
