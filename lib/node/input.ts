// Reads trees with the options as the command takes them, in which files stand for lists.
import type { SummaryOptions } from '../consensus/options.js';
import type { Poll } from '../control.js';
import { failure, TropicalMedianError } from '../errors.js';
import { readSources } from '../formats/read.js';
import { type ParseOptions, parseRules, type ReadOptions } from '../formats/read-options.js';
import { parseMap, splitNames } from '../formats/tables/lists.js';
import type { Numeric } from '../fraction.js';
import { either, names, pick, type Rules, rule } from '../options.js';
import type { TreeSet } from '../trees/tree-set.js';
import { readBytes, readNames, readWeights } from './lists.js';
import type { TreeSource } from './open.js';
import { nodeSources } from './read.js';

export interface InputOptions extends Omit<ParseOptions, 'taxa' | 'outgroup' | 'annotate' | 'map'> {
  /** A file, or names between commas, or a list. */
  taxa?: string | readonly string[];
  /** Names between commas, or a list. */
  outgroup?: string | readonly string[];
  annotate?: string | readonly string[];
  /** A file. */
  map?: string;
  /** A file, or a list. */
  weights?: string | ArrayLike<Numeric>;
}

export const aFile = rule('a file', (value) => typeof value === 'string' && value !== '');
const aNameList = rule('names between commas', (value) => typeof value === 'string' && splitNames(value).length > 0);

export const inputRules: Rules<Omit<InputOptions, 'weights'>> = {
  ...parseRules,
  taxa: either(aFile, names),
  outgroup: either(aNameList, names),
  annotate: either(aNameList, names),
  map: aFile,
};

export function readOptionsOf(options: InputOptions, poll?: Poll): ReadOptions {
  const { taxa, outgroup, annotate, map } = options;
  const annotations = typeof annotate === 'string' ? splitNames(annotate) : annotate;
  return {
    ...pick<ParseOptions>(options, parseRules),
    ...(typeof taxa === 'string' && { taxa: readNames(taxa) }),
    ...(typeof outgroup === 'string' && { outgroup: splitNames(outgroup) }),
    ...(annotations && { annotate: annotations.includes('all') ? 'all' : annotations }),
    ...(map && { map: parseMap(readBytes(map), map) }),
    onProgress: poll,
  };
}

/** Reads the trees, and the files that the options name. */
export async function readInput(
  sources: TreeSource[],
  options: InputOptions,
  poll?: Poll,
): Promise<{ trees: TreeSet; weights: SummaryOptions['weights'] }> {
  const file = typeof options.weights === 'string' ? options.weights : undefined;
  const weights = file ? readWeights(file) : options.weights;
  const trees = await readSources(nodeSources(sources, true), readOptionsOf(options, poll));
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
