// Reads trees with the options as the command takes them, in which files stand for lists.

import { checkRooting } from '../api/conflicts.js';
import type { InputOptions } from '../api/job-options.js';
import { parseRules } from '../api/options.js';
import type { SummaryOptions } from '../consensus/options.js';
import type { Poll } from '../control.js';
import { failure, TropicalMedianError } from '../errors.js';
import { Reading } from '../formats/read.js';
import { parseMap, splitNames } from '../formats/tables/lists.js';
import { pick } from '../options.js';
import type { ParseOptions, ReadOptions } from '../prepare/options.js';
import { prepare, readSources } from '../prepare/prepare.js';
import type { RawTrees } from '../trees/raw.js';
import { runSteps } from '../trees/raw.js';
import type { TreeSet } from '../trees/tree-set.js';
import { nodeHost } from './host.js';
import { readBytes, readNames, readText, readWeights } from './lists.js';
import type { TreeSource } from './open.js';
import { nodeSources } from './read.js';

export function readOptionsOf(options: InputOptions, poll?: Poll): ReadOptions {
  checkRooting(options);
  const { taxa, outgroup, annotate, map } = options;
  const annotations = typeof annotate === 'string' ? splitNames(annotate) : annotate;
  return {
    ...pick<ParseOptions>(options, parseRules),
    ...(typeof taxa === 'string' && { taxa: readNames(taxa) }),
    ...(typeof outgroup === 'string' && { outgroup: splitNames(outgroup) }),
    ...(annotations && { annotate: annotations.includes('all') ? 'all' : annotations }),
    ...(map && { map: parseMap(readText(map), map) }),
    onProgress: poll,
  };
}

export interface Input {
  raw: RawTrees;
  options: ReadOptions;
  weights: SummaryOptions['weights'];
  weightsFile?: string;
}

/** Reads the trees, and the files that the options name. */
export async function readInput(sources: TreeSource[], given: InputOptions, poll?: Poll): Promise<Input> {
  const weightsFile = typeof given.weights === 'string' ? given.weights : undefined;
  const weights = weightsFile ? readWeights(weightsFile) : given.weights;
  const options = readOptionsOf(given, poll);
  return {
    raw: await new Reading(nodeHost, options).readRaw(nodeSources(sources, true), false),
    options,
    weights,
    weightsFile,
  };
}

export function prepareInput(
  { raw, options, weights, weightsFile: file }: Input,
  poll?: Poll,
): { trees: TreeSet; weights: Input['weights'] } {
  const trees = runSteps(prepare(nodeHost, raw, options), poll);
  const { read, used } = trees.counts;
  if (file && weights && weights.length !== used && weights.length !== read) {
    const counted = read === used ? `${used} trees` : `${used} trees used of ${read} read`;
    throw failure('BAD_WEIGHTS', `there are ${weights.length} weights for ${counted}. Give one weight a tree.`, {
      file,
    });
  }
  return { trees, weights };
}

/** A target or a reference. It is rooted at the outgroup if it has that, and else keeps its root, or its lack of one. */
export async function readGivenTree(file: string, options: InputOptions, needsRoot: boolean): Promise<TreeSet> {
  const { outgroup } = readOptionsOf({ outgroup: options.outgroup });
  const text = readBytes(file);
  const read = (rooting: ParseOptions): Promise<TreeSet> =>
    readSources(
      nodeHost,
      [{ name: file, open: async () => ({ size: text.length, chunks: () => [text], close: async () => undefined }) }],
      { topologies: true, negative: 'zero', ...rooting },
    );
  const plain = await read({ rooted: needsRoot });
  const present = outgroup?.filter((name) => plain.taxa.includes(name)) ?? [];
  if (present.length === 0) return plain;
  return read({ outgroup: present }).catch((error: unknown) => {
    if (!(error instanceof TropicalMedianError && error.code === 'BAD_OUTGROUP')) throw error;
    if (needsRoot)
      throw failure('BAD_OUTGROUP', 'the outgroup is not a clade in the target. Choose another --outgroup.', { file });
    return plain;
  });
}
