import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { checkAsyncCall } from '../api/checked.js';
import type { ConsensusAsyncOptions } from '../consensus/options.js';
import type { ConsensusResult } from '../consensus/result.js';
import { abortFailure, controlOf, type Progress } from '../control.js';
import { fromRecord, toTyped } from '../errors.js';
import type { Host } from '../host.js';

import type { TreeSet } from '../trees/tree-set.js';
import type { Reply, Task } from './async-worker.js';
import { type Pool, startPool } from './pool.js';

let pool: Promise<Pool<Task, Reply>> | undefined;

/** A copy with buffers of its own, which may be handed over whatever the caller does next. */
function snapshot(trees: TreeSet, buffers: ArrayBuffer[]): TreeSet {
  const copy = structuredClone(trees);
  const gather = (value: unknown): void => {
    if (ArrayBuffer.isView(value)) buffers.push(value.buffer as ArrayBuffer);
    else if (typeof value === 'object' && value !== null) for (const part of Object.values(value)) gather(part);
  };
  gather(copy.data);
  return copy;
}

/** `consensus` on another thread. The trees are copied before this returns. */
export async function consensusOnThread(
  host: Host,
  trees: TreeSet,
  options: ConsensusAsyncOptions = {},
): Promise<ConsensusResult> {
  const settings = checkAsyncCall(trees, options);
  const { signal, onProgress } = options;

  const buffers: ArrayBuffer[] = [];
  settings.contains &&= snapshot(settings.contains, buffers);
  settings.target &&= snapshot(settings.target, buffers);
  // Anything that is no number is refused by the worker, but might not survive the crossing.
  if (settings.weights)
    settings.weights = Array.from(settings.weights, (w) => (Object(w) === w || typeof w === 'symbol' ? Number.NaN : w));
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const channel = onProgress && new MessageChannel();
  const task: Task = { trees: snapshot(trees, buffers), options: settings, stop, progress: channel?.port2 };
  const over = new AbortController();
  let abort = (): void => undefined;
  try {
    return await new Promise<ConsensusResult>((resolve, reject) => {
      abort = (): void => reject(signal && abortFailure(signal));
      signal?.addEventListener('abort', abort);
      const report = (progress: Progress): void => {
        try {
          onProgress?.(progress);
        } catch (error) {
          reject(error);
        }
      };
      channel?.port1.on('message', report);
      const settle = (reply: Reply): void => {
        const take = (): Progress | undefined => channel && receiveMessageOnPort(channel.port1)?.message;
        for (let progress = take(); progress; progress = take()) report(progress);
        if (reply.error) reject(fromRecord(reply.error));
        else resolve(reply.result);
      };
      pool ??= startPool('node/async-worker.js', Math.max(2, controlOf(host, {}).threads));
      pool
        .then((threads) => threads.run(task, channel ? [...buffers, channel.port2] : buffers, over.signal))
        .then(settle, (error: unknown) => reject(toTyped(error)));
    });
  } finally {
    Atomics.store(stop, 0, 1);
    over.abort(null);
    // The error's stack keeps this call's variables alive.
    structuredClone(undefined, { transfer: buffers.filter(({ byteLength }) => byteLength > 0) });
    signal?.removeEventListener('abort', abort);
    channel?.port1.close();
  }
}
