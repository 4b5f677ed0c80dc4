import type { MessagePort } from 'node:worker_threads';
import { summarise } from '../api/summarise.js';
import type { ConsensusOptions } from '../consensus/options.js';
import type { ConsensusResult } from '../consensus/result.js';
import type { Poll } from '../control.js';
import { type ErrorRecord, failure, toRecord } from '../errors.js';
import type { TreeSet } from '../trees/tree-set.js';
import { nodeHost } from './host.js';

export interface Task {
  trees: TreeSet;
  options: ConsensusOptions;
  /** Shared: the caller sets it to 1 to stop the work. */
  stop: Int32Array;
  progress?: MessagePort;
}

export type Reply = { result: ConsensusResult; error?: undefined } | { error: ErrorRecord };

const REPORT_MILLISECONDS = 50;

export default function runTask({ trees, options, stop, progress }: Task): Reply {
  let stage = '';
  let due = 0;
  const poll: Poll = (update) => {
    if (Atomics.load(stop, 0) !== 0) throw failure('ABORTED', 'the work was aborted.');
    if (!update || !progress || (update.stage === stage && performance.now() < due)) return;
    stage = update.stage;
    due = performance.now() + REPORT_MILLISECONDS;
    progress.postMessage(update);
  };
  try {
    return { result: summarise(nodeHost, trees, options, poll) };
  } catch (error) {
    return { error: toRecord(error) };
  } finally {
    progress?.close();
  }
}
