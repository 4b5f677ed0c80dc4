import type { ErrorRecord, Notice, Place } from '../errors.js';

/**
 * A tree as written: its leaves in order, each leaf's depth below the root, and the depth of the
 * common ancestor of each leaf and the next. The last entry of `gaps` is unused.
 */
export interface RawTree {
  order: Uint16Array;
  gaps: Float64Array;
  leaves: Float64Array;
}

/** Bits of RawChunk.flags. */
export const MARKED_ROOTED = 1;
export const MARKED_UNROOTED = 2;
export const THREE_WAY_ROOT = 4;
export const LACKS_LENGTHS = 8;

/** Some trees of one file, end to end. Tree k has the entries from offsets[k] to offsets[k + 1]. */
export interface RawChunk extends RawTree {
  offsets: Uint32Array;
  flags: Uint8Array;
  file: number;
  /** Each tree's number in its file, from 1, and its first line. */
  numbers: Float64Array;
  lines: Float64Array;
  /** Sparse: only the trees that have them. */
  names: (string | undefined)[];
  weights: (string | undefined)[];
}

export interface SourceFile {
  /** Absent for text given directly. */
  file?: string;
  format: 'newick' | 'nexus' | 'table';
  encoding: 'utf-8' | 'utf-16' | 'windows-1252';
  gzip: boolean;
  /** Whole trees in the file, burn-in included. */
  trees: number;
}

/** Everything read, before rooting and pruning. `order` indexes `names`. */
export interface RawTrees {
  names: string[];
  chunks: RawChunk[];
  files: SourceFile[];
  dropped: { burnin: number; thinned: number; cutOff: number };
  notices: Notice[];
  /** The first bad length or repeated taxon, when reading went on past them. */
  fault?: ErrorRecord;
}

export function treeOf(chunk: RawChunk, k: number): RawTree {
  const from = chunk.offsets[k];
  const to = chunk.offsets[k + 1];
  return {
    order: chunk.order.subarray(from, to),
    gaps: chunk.gaps.subarray(from, to),
    leaves: chunk.leaves.subarray(from, to),
  };
}

export function placeOf(raw: RawTrees, chunk: RawChunk, k: number): Place {
  return { file: raw.files[chunk.file].file, tree: chunk.numbers[k], line: chunk.lines[k] };
}

/** Leaves count as level when they differ by no more than this share of the tree's height. */
export const LEVEL_TOLERANCE = 1e-5;

/** The deepest leaf's depth, and the share of it by which the shallowest falls short. */
export function measure(leaves: Float64Array): { height: number; departure: number } {
  let height = 0;
  let least = Number.POSITIVE_INFINITY;
  for (let p = 0; p < leaves.length; p++) {
    if (leaves[p] > height) height = leaves[p];
    if (leaves[p] < least) least = leaves[p];
  }
  return { height, departure: height > 0 ? (height - least) / height : 0 };
}

/** Keeps the taxa marked in `keep`, in place. Their common ancestor becomes the root. */
export function restrict({ order, gaps, leaves }: RawTree, keep: Uint8Array): RawTree {
  let size = 0;
  let meeting = Number.POSITIVE_INFINITY;
  let root = Number.POSITIVE_INFINITY;
  for (let p = 0; p < order.length; p++) {
    const gap = gaps[p];
    if (keep[order[p]]) {
      if (size > 0) {
        gaps[size - 1] = meeting;
        root = Math.min(root, meeting);
      }
      order[size] = order[p];
      leaves[size++] = leaves[p];
      meeting = gap;
    } else if (gap < meeting) meeting = gap;
  }
  for (let p = 0; p < size; p++) {
    gaps[p] -= root;
    leaves[p] -= root;
  }
  return { order: order.subarray(0, size), gaps: gaps.subarray(0, size), leaves: leaves.subarray(0, size) };
}
