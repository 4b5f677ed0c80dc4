import { checkAsyncCall, runConsensus } from '../consensus/consensus.js';
import type { ConsensusAsyncOptions } from '../consensus/options.js';
import type { ConsensusResult } from '../consensus/result.js';
import { toTyped } from '../errors.js';
import type { TreeSet } from '../trees/tree-set.js';

/** `consensus` with progress. It runs on the calling thread, so call it in a worker, and terminate that to cancel it. */
export async function consensusAsync(trees: TreeSet, options: ConsensusAsyncOptions = {}): Promise<ConsensusResult> {
  const settings = checkAsyncCall(trees, options);
  try {
    return runConsensus(trees, settings, (progress) => progress && options.onProgress?.(progress));
  } catch (error) {
    throw toTyped(error);
  }
}
