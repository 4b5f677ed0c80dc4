// The public functions on trees, which check their arguments and then call the code that trusts them.

import type { Clustering, ClusterOptions } from '../analysis/cluster.js';
import { runClustering } from '../analysis/cluster.js';
import type { CompareOptions } from '../analysis/compare.js';
import { runComparison } from '../analysis/compare.js';
import type { DistanceOptions } from '../analysis/distances.js';
import { distanceRows } from '../analysis/distances.js';
import type { SymmetricTreeSet } from '../analysis/symmetric-set.js';
import { runSymmetric } from '../analysis/symmetric-set.js';
import type { ConsensusAsyncOptions, ConsensusOptions, SummaryOptions } from '../consensus/options.js';
import type { Comparison, ConsensusResult } from '../consensus/result.js';
import { abortFailure, checkHeap } from '../control.js';
import type { EngineHost } from '../engines/select.js';
import { parseRaw } from '../formats/parse.js';
import type { Host } from '../host.js';
import type { Rules } from '../options.js';
import { checkArgument, checkOptions, oneOf, pick, rule, textOrBytes } from '../options.js';
import type { ParseOptions } from '../prepare/options.js';
import { prepare } from '../prepare/prepare.js';
import { writeResult } from '../report/format.js';
import type { Format, FormatOptions } from '../report/formats.js';
import { FILE_FORMATS, isText } from '../report/formats.js';
import { runSteps } from '../trees/raw.js';
import type { TreeSet } from '../trees/tree-set.js';
import { checkTreeSet } from '../trees/tree-set.js';
import { checkMethod, checkPreparing } from './conflicts.js';
import {
  asyncRules,
  clusterRules,
  compareRules,
  consensusRules,
  distanceRules,
  formatRules,
  parseRules,
  summaryRules,
} from './options.js';
import { summarise } from './summarise.js';
import { withRewording } from './wording.js';

export function checkReading<T extends ParseOptions>(options: T, rules: Rules<T>): T {
  checkOptions(options, rules);
  checkPreparing(options);
  return options;
}

function checkCall<T extends object>(trees: TreeSet, options: T, rules: Rules<T>): T {
  checkTreeSet(trees);
  checkOptions(options, rules);
  const { contains, target, reference } = options as ConsensusOptions & CompareOptions;
  for (const other of [contains, target, reference]) if (other) checkTreeSet(other);
  return options;
}

/** Checks the arguments of consensusAsync, and gives the options that are plain data. */
export function checkAsyncCall(trees: TreeSet, options: ConsensusAsyncOptions): ConsensusOptions {
  checkMethod(checkCall(trees, options, { ...consensusRules, ...asyncRules }));
  if (options.signal?.aborted) throw abortFailure(options.signal);
  return pick<ConsensusOptions>(options, consensusRules);
}

export const aResult = rule('a result from consensus', (value) => {
  const result = value as Partial<ConsensusResult> | null | undefined;
  return typeof result?.newick === 'string' && Array.isArray(result.nodes) && Array.isArray(result.distances);
});

export function parseTrees(host: EngineHost, input: string | Uint8Array, options: ParseOptions = {}): TreeSet {
  checkArgument('the text', input, textOrBytes);
  return runSteps(prepare(host, parseRaw(host, input, checkReading(options, parseRules)), options));
}

export function consensus(host: EngineHost, trees: TreeSet, options: ConsensusOptions = {}): ConsensusResult {
  checkMethod(checkCall(trees, options, consensusRules));
  return summarise(host, trees, options);
}

export function symmetricConsensus(host: EngineHost, trees: TreeSet, options: SummaryOptions = {}): SymmetricTreeSet {
  return runSymmetric(host, trees, checkCall(trees, options, summaryRules));
}

export function compareMethods(host: EngineHost, trees: TreeSet, options: CompareOptions = {}): Comparison {
  return runComparison(host, trees, checkCall(trees, options, compareRules));
}

export function clusterTrees(host: EngineHost, trees: TreeSet, options: ClusterOptions): Clustering {
  checkArgument('k', checkCall(trees, options, clusterRules).k, clusterRules.k);
  return runClustering(host, trees, options);
}

export function treeDistances(host: EngineHost, trees: TreeSet, options: DistanceOptions = {}): number[][] {
  checkCall(trees, options, distanceRules);
  checkHeap(8 * trees.count ** 2, host);
  return [...distanceRows(host, trees, options)];
}

export function formatResult(host: Host, result: ConsensusResult, format: Format, options: FormatOptions = {}): string {
  checkArgument('the result', result, aResult);
  checkArgument('the format', format, oneOf(FILE_FORMATS.filter(isText)));
  checkOptions(options, formatRules);
  return writeResult(host, result, format, withRewording(options));
}
