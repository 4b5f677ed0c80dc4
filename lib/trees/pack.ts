import { GRID_NOISE, gridExponent, scaler, snap } from './grid.js';
import { PairSummer } from './pair-sum.js';
import type { RawChunk, RawTrees } from './raw.js';
import type { Steps } from './taxa.js';
import { type Settings, SUMMARY, type TreeCounts, type TreeData, type TreeSet } from './tree-set.js';

/** A chunk whose trees are rooted and pruned, with each tree's height, or NaN for one that is dropped. */
export interface Placed {
  chunk: RawChunk;
  heights: Float64Array;
}

class Packer {
  readonly data: TreeData;
  /** The farthest that any depth lay from the grid. */
  error = 0;
  private readonly summer: PairSummer;

  constructor(
    trees: number,
    private readonly taxa: number,
    private readonly taxonOf: Uint16Array,
    exponent: number,
    files: TreeData['files'],
  ) {
    this.summer = new PairSummer(taxa - 1);
    this.data = {
      order: new Uint16Array(trees * taxa),
      heights: new Float64Array(trees * (taxa - 1)),
      summary: new Float64Array(trees * SUMMARY),
      places: new Float64Array(trees * 3),
      exponent,
      files,
    };
  }

  add(tree: number, chunk: RawChunk, k: number, height: number, scale: number): void {
    const { taxa, taxonOf, summer, data } = this;
    const { order, heights, summary, places } = data;
    const from = chunk.offsets[k];
    for (let p = 0; p < taxa; p++) order[tree * taxa + p] = taxonOf[chunk.order[from + p]];
    const root = snap(height * scale);
    let error = Math.max(this.error, Math.abs(height * scale - root));
    let lowest = root;
    for (let g = 0; g < taxa - 1; g++) {
      const units = chunk.gaps[from + g] * scale;
      const depth = Math.min(root, snap(units));
      error = Math.max(error, Math.abs(units - depth));
      lowest = Math.min(lowest, root - depth);
      heights[tree * (taxa - 1) + g] = root - depth;
    }
    this.error = error;
    summer.sum(heights, tree * (taxa - 1));
    summary[SUMMARY * tree] = root;
    summary[SUMMARY * tree + 1] = lowest;
    summary[SUMMARY * tree + 2] = summer.high;
    summary[SUMMARY * tree + 3] = summer.low;
    places[3 * tree] = chunk.file;
    places[3 * tree + 1] = chunk.numbers[k];
    places[3 * tree + 2] = chunk.lines[k];
    const [name, weight] = [chunk.names[k], chunk.weights[k]];
    if (name !== undefined) {
      data.names ??= [];
      data.names[tree] = name;
    }
    if (weight !== undefined) {
      data.weights ??= new Array<string>(places.length / 3).fill('1');
      data.weights[tree] = weight;
    }
  }
}

/** Puts the trees on the grid, and numbers the taxa in the order of their names. */
export function* pack(
  raw: RawTrees,
  placed: Placed[],
  kept: Uint8Array,
  counts: TreeCounts,
  settings: Settings,
): Steps<TreeSet> {
  const { rescale } = settings;
  const taxa = raw.names.filter((_, id) => kept[id]).sort();
  const numbers = new Map(taxa.map((name, taxon) => [name, taxon]));
  const taxonOf = Uint16Array.from(raw.names, (name) => numbers.get(name) ?? 0);
  let tallest = 0;
  for (const { heights } of placed) for (const height of heights) if (height > tallest) tallest = height;
  const exponent = gridExponent(rescale ? 1 : tallest);
  const scale = scaler(exponent)(1);
  const files = raw.files.map(({ file, trees }) => ({ file, trees }));
  const packer = new Packer(counts.used, taxa.length, taxonOf, exponent, files);
  let tree = 0;
  for (const { chunk, heights } of placed) {
    for (let k = 0; k < heights.length; k++) {
      if (!Number.isNaN(heights[k])) packer.add(tree++, chunk, k, heights[k], rescale ? scale / heights[k] : scale);
    }
    yield;
  }
  return {
    taxa,
    count: tree,
    counts,
    exact: packer.error <= GRID_NOISE,
    notices: raw.notices,
    settings,
    data: packer.data,
  };
}
