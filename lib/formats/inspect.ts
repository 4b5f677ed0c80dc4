import { type ErrorRecord, type Notice, toRecord } from '../errors.js';

import { prepare, signOfNoRoots } from '../trees/prepare.js';
import {
  LACKS_LENGTHS,
  LEVEL_TOLERANCE,
  MARKED_ROOTED,
  MARKED_UNROOTED,
  measure,
  type RawTrees,
  type SourceFile,
  THREE_WAY_ROOT,
  treeOf,
} from '../trees/raw.js';
import { coverage, type Steps } from '../trees/taxa.js';
import { Reading, type Source } from './read.js';
import type { ReadOptions } from './read-options.js';

/** The trees as written, after burn-in and thinning. */
export interface Inspection {
  files: SourceFile[];
  trees: number;
  /** Trees that have every taxon. */
  completeTrees: number;
  /** Each taxon with the number of trees that have it, rarest first. */
  taxa: { name: string; trees: number }[];
  rooting: { looksRooted: boolean; markedRooted: number; markedUnrooted: number; threeWay: number };
  /** Over the trees that have all their lengths; null if none has. */
  heights: { least: number; median: number; most: number } | null;
  withoutLengths: number;
  /** `departure` is the most by which a leaf falls short of its tree's height, as a share of that. */
  equidistance: { unevenTrees: number; departure: number };
  /** Why readTrees refuses these files with these options, or null. */
  refusal: ErrorRecord | null;
  notices: Notice[];
}

function* describe(raw: RawTrees): Steps<Omit<Inspection, 'refusal' | 'notices'>> {
  const { holders, trees } = yield* coverage(raw);
  const rooting = { looksRooted: !(yield* signOfNoRoots(raw)), markedRooted: 0, markedUnrooted: 0, threeWay: 0 };
  const equidistance = { unevenTrees: 0, departure: 0 };
  const heights: number[] = [];
  let completeTrees = 0;
  for (const chunk of raw.chunks) {
    for (const [k, flags] of chunk.flags.entries()) {
      const { leaves } = treeOf(chunk, k);
      if (leaves.length >= raw.names.length) completeTrees++;
      if (flags & MARKED_ROOTED) rooting.markedRooted++;
      if (flags & MARKED_UNROOTED) rooting.markedUnrooted++;
      if (flags & THREE_WAY_ROOT) rooting.threeWay++;
      if (flags & LACKS_LENGTHS) continue;
      const { height, departure } = measure(leaves);
      heights.push(height);
      if (departure > LEVEL_TOLERANCE) equidistance.unevenTrees++;
      equidistance.departure = Math.max(equidistance.departure, departure);
    }
    yield;
  }
  const sorted = new Float64Array(heights).sort();
  const last = sorted.length - 1;
  return {
    files: raw.files,
    trees,
    completeTrees,
    taxa: raw.names
      .map((name, id) => ({ name, trees: holders[id] }))
      .sort((a, b) => a.trees - b.trees || (a.name < b.name ? -1 : 1)),
    rooting,
    heights: last < 0 ? null : { least: sorted[0], median: sorted[last >> 1], most: sorted[last] },
    withoutLengths: trees - heights.length,
    equidistance,
  };
}

export async function inspectSources(sources: Source[], options: ReadOptions): Promise<Inspection> {
  const reading = new Reading(options);
  return reading.guard(async () => {
    const raw = await reading.readRaw(sources, true);
    const description = await reading.run(describe(raw));
    const refusal = raw.fault ?? (await reading.run(prepare(raw, options)).then(() => null, toRecord));
    return { ...description, refusal, notices: raw.notices };
  });
}
