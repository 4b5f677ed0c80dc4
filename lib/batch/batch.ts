import { join } from 'node:path';
import { failure, toRecord } from '../errors.js';
import { guardFiles } from '../node/same-file.js';
import type { Entry } from './manifest.js';
import type { Runner } from './runner.js';
import { failedRecord, type Outcome, type Store } from './store.js';
import { BATCH_VERSION, filesInOptions, outputName, type Task } from './task.js';

export interface BatchOptions {
  /** Takes every `count`-th job, starting with number `index`, from 1. */
  shard?: { index: number; count: number };
  timeout?: number;
  /** Kept safe like an input. */
  manifest?: string;
}

/** The summary is rebuilt no more often than this, and takes no more than this share of the time. */
const SUMMARY_MILLISECONDS = 1000;
const SUMMARY_SHARE = 0.01;

/** Gives each entry its task, or the reason why it cannot run. No shard may write over any shard's input. */
function plan(entries: Entry[], store: Store, { timeout, manifest }: BatchOptions): (Entry & { task: Task })[] {
  const read = entries.flatMap(({ inputs, options }) => [
    ...inputs,
    ...filesInOptions(options).map(([, file]) => file),
  ]);
  const isInput = guardFiles(manifest ? [...read, manifest] : read);
  const clash = (file: string): Error =>
    failure('BAD_JOB', 'the batch reads this file, and would write over it. Choose another --out.', { file });
  if (isInput(store.summary)) throw clash(store.summary);
  return entries.map((entry) => {
    const { id, inputs, options } = entry;
    const task: Task = { formatVersion: BATCH_VERSION, id: id ?? '', inputs, options, out: store.out, timeout };
    if (entry.error) return { ...entry, task };
    const output = join(store.out, outputName(task));
    const lost = [output, `${output}.stale`, join(store.state, `${id}.json`)].find(isInput);
    return { ...entry, task, error: lost ? toRecord(clash(lost)) : undefined };
  });
}

/** Brings this shard's jobs up to date, and tells `onOutcome` of each, with their number. */
export async function runBatch(
  entries: Entry[],
  store: Store,
  runner: Runner,
  options: BatchOptions,
  onOutcome: (outcome: Outcome, total: number) => void,
): Promise<void> {
  const { index, count } = options.shard ?? { index: 1, count: 1 };
  const planned = plan(entries, store, options).map((job, k) => ({ ...job, position: k + 1 }));
  store.open(planned.filter(({ error }) => error).map(({ position }) => position));
  const own = planned.filter((_, k) => k % count === index - 1);
  for (const { id, inputs, error, position } of own) {
    if (error)
      onOutcome({ record: store.refuse(position, failedRecord(id, inputs, error)), skipped: false }, own.length);
  }

  let due = performance.now() + SUMMARY_MILLISECONDS;
  try {
    await runner(
      own.filter(({ error }) => !error).map(({ task }) => task),
      (task, reply) => {
        onOutcome(reply.error ? { record: store.fail(task, reply.error), skipped: false } : reply.outcome, own.length);
        const start = performance.now();
        if (start < due) return;
        store.summarise(false);
        due = start + Math.max(SUMMARY_MILLISECONDS, (performance.now() - start) / SUMMARY_SHARE);
      },
    );
  } finally {
    store.summarise(true);
  }
}
