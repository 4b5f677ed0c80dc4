import { setImmediate } from 'node:timers/promises';
import { abortFailure, controlOf } from '../control.js';
import { fileFailure, toTyped } from '../errors.js';
import { checkArgument } from '../options.js';
import { prepare } from '../trees/prepare.js';
import type { RawTrees, SourceFile } from '../trees/raw.js';
import type { Steps } from '../trees/taxa.js';
import type { TreeSet } from '../trees/tree-set.js';
import { Collector } from './collector.js';
import { decodeStream } from './decode.js';
import { ParseQueue } from './parse-queue.js';
import { checkReadOptions, type ReadOptions, readRules, shareOf } from './read-options.js';
import { nameOf, type OpenSource, openIfSmall, openSource, sourcesRule, type TreeSource } from './source.js';
import { type Batch, Splitter } from './splitter.js';

/** The event loop gets a turn after this many milliseconds of work. */
const SLICE = 5;

/** One call's reading, which it does in slices. */
export class Reading {
  private sliceEnd = performance.now() + SLICE;

  constructor(
    private readonly options: ReadOptions,
    private readonly mayBlock = false,
  ) {}

  /** Runs `work`, and rejects at once on an abort, even while a stream is silent. */
  async guard<T>(work: () => Promise<T>): Promise<T> {
    const { signal } = this.options;
    if (signal?.aborted) throw abortFailure(signal);
    let stop = (): void => undefined;
    try {
      return await new Promise<T>((resolve, reject) => {
        stop = (): void => reject(signal && abortFailure(signal));
        signal?.addEventListener('abort', stop);
        work().then(resolve, reject);
      });
    } catch (error) {
      throw toTyped(error);
    } finally {
      signal?.removeEventListener('abort', stop);
    }
  }

  async run<T>(steps: Steps<T>): Promise<T> {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      await this.breathe();
    }
  }

  async readRaw(sources: TreeSource | readonly TreeSource[], lenient: boolean): Promise<RawTrees> {
    const { burnin, signal } = this.options;
    const collector = new Collector(controlOf(this.options), lenient);
    for (const source of [sources].flat() as TreeSource[]) {
      const file = nameOf(source);
      let opened: OpenSource | undefined;
      try {
        if (this.mayBlock) opened = openIfSmall(source);
        opened ??= await openSource(source, typeof burnin === 'string', signal);
        await this.readFile(opened, collector.startFile(file), collector);
      } catch (error) {
        throw error instanceof RangeError ? error : fileFailure(error, 'read', file ?? 'the stream');
      } finally {
        await opened?.close();
      }
    }
    return collector.finish(burnin !== undefined);
  }

  private async breathe(): Promise<void> {
    if (performance.now() > this.sliceEnd) {
      await setImmediate();
      this.sliceEnd = performance.now() + SLICE;
    }
    this.options.signal?.throwIfAborted();
  }

  private async readFile(opened: OpenSource, source: SourceFile, collector: Collector): Promise<void> {
    const { burnin = 0, thin = 1, column, onProgress } = this.options;
    const total = opened.size * (typeof burnin === 'string' ? 2 : 1);
    let done = 0;
    async function* counted(): AsyncGenerator<Uint8Array | string> {
      for await (const chunk of opened.chunks()) {
        done += chunk.length;
        onProgress?.({ stage: 'read', done, total: total && Math.max(total, done) });
        yield chunk;
      }
    }
    const split = async (splitter: Splitter, take?: (batch: Batch) => Promise<void>): Promise<void> => {
      const push = async (chunk?: Buffer): Promise<void> => {
        for (const batch of splitter.push(chunk)) await take?.(batch).then(() => this.breathe());
      };
      for await (const chunk of decodeStream(counted(), source)) await push(chunk).then(() => this.breathe());
      await push();
    };

    const selection = { burnin: Number.POSITIVE_INFINITY, thin, column };
    if (typeof burnin === 'string') {
      const counter = new Splitter(source, selection);
      await split(counter);
      selection.burnin = shareOf(burnin, counter.count);
    } else selection.burnin = burnin;
    const splitter = new Splitter(source, selection);
    const queue = new ParseQueue(controlOf(this.options).threads, opened.size, (batch, parsed) =>
      collector.add(batch, parsed),
    );
    try {
      // Draining also after an error lets a fault in an earlier tree be the one reported.
      await split(splitter, (batch) => queue.add(batch)).finally(() => queue.drain());
    } finally {
      await queue.close();
    }
    collector.endFile(splitter, selection);
  }
}

/** `mayBlock` is for a thread that has nothing else to do while it waits for the disk. */
export async function runReading(
  sources: TreeSource | readonly TreeSource[],
  options: ReadOptions,
  mayBlock: boolean,
): Promise<TreeSet> {
  checkArgument('the files', sources, sourcesRule);
  checkReadOptions(options, readRules);
  const reading = new Reading(options, mayBlock);
  return reading.guard(async () => reading.run(prepare(await reading.readRaw(sources, false), options)));
}

/** Streams trees from one or more files, and matches their taxa by name. */
export function readTrees(sources: TreeSource | readonly TreeSource[], options: ReadOptions = {}): Promise<TreeSet> {
  return runReading(sources, options, false);
}
