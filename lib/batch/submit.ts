// The submitter's side of the queue. Every step may be repeated, so any process may be killed at any time.
import { setTimeout as sleep } from 'node:timers/promises';
import { failure, toRecord } from '../errors.js';
import { type Link, within } from './redis.js';
import type { Runner } from './runner.js';
import { LOST } from './serve.js';
import { Store } from './store.js';
import { fingerprintOf, hashOf, type Task } from './task.js';
import type { Reply } from './task-worker.js';

const POLL_MILLISECONDS = 100;
const OUTAGE_MILLISECONDS = 60e3;
const LONELY_MILLISECONDS = 5000;
const JOBS_PER_CALL = 500;
const ENDED = ['completed', 'failed'] as const;
const UNDER_WAY = ['waiting', 'active', 'delayed'] as const;
/** A job that Redis has dropped this often is given up. */
const MOST_LOSSES = 3;

/** A queue job's id is this, a dash, and the task's fingerprint. */
const keyOf = ({ out, id }: Task): string => hashOf(JSON.stringify([out, id])).slice(0, 32);

class Submission {
  /** By the id in the queue. */
  readonly pending = new Map<string, Task>();
  private readonly losses = new Map<string, number>();

  constructor(
    private readonly link: Link,
    private readonly report: (task: Task, reply: Reply) => void,
  ) {}

  /** A task that is up to date, or whose files cannot be read, needs no worker. */
  offer(task: Task): void {
    let reply: Reply | undefined;
    try {
      const fingerprint = fingerprintOf(task);
      const record = new Store(task.out).current(task, fingerprint);
      if (record) reply = { outcome: { record, skipped: true } };
      else this.pending.set(`${keyOf(task)}-${fingerprint}`, task);
    } catch (error) {
      reply = { error: toRecord(error) };
    }
    if (reply) this.report(task, reply);
  }

  /** Removes what an earlier submitter left of these tasks, except the jobs under way that are still wanted. */
  async clear(tasks: Task[]): Promise<void> {
    const { queue } = this.link;
    const keys = new Set(tasks.map(keyOf));
    const unwanted = (await this.ask(() => queue.getRanges([...UNDER_WAY], 0, -1))).filter(
      (id) => !this.pending.has(id),
    );
    for (const id of [...unwanted, ...(await this.ask(() => queue.getRanges([...ENDED], 0, -1)))]) {
      // A running job cannot be removed, and must end before its successor may write.
      while (keys.has(id.split('-')[0]) && !(await this.ask(() => queue.remove(id)))) await sleep(POLL_MILLISECONDS);
    }
  }

  /** The queue ignores an id that it already has. */
  async add(): Promise<void> {
    const jobs = Array.from(this.pending, ([jobId, data]) => ({ name: 'consensus', data, opts: { jobId } }));
    for (let from = 0; from < jobs.length; from += JOBS_PER_CALL) {
      await this.ask(() => this.link.queue.addBulk(jobs.slice(from, from + JOBS_PER_CALL)));
    }
  }

  /** Reports the jobs that have ended, and adds again any that Redis has lost. Gives the number running. */
  async collect(): Promise<number> {
    const { queue } = this.link;
    const { waiting, active, delayed } = await this.ask(() => queue.getJobCounts(...UNDER_WAY));
    const ended = (await this.ask(() => queue.getRanges([...ENDED], 0, -1))).filter((id) => this.pending.has(id));
    for (const job of await this.ask(() => Promise.all(ended.map((id) => queue.getJob(id))))) {
      const task = job?.id && this.pending.get(job.id);
      if (!task) continue;
      const reply = job.returnvalue as Reply | typeof LOST | null;
      const id = job.id as string;
      if (reply === LOST && (this.losses.set(id, (this.losses.get(id) ?? 0) + 1).get(id) as number) < MOST_LOSSES)
        continue;
      this.pending.delete(id);
      const cause = reply ? 'Redis keeps losing the job.' : `no worker could finish the job (${job.failedReason}).`;
      const remedy = this.link.eviction ?? `Check the memory of ${reply ? 'Redis' : 'the workers'}.`;
      const error = toRecord(failure('QUEUE_UNAVAILABLE', `${cause} ${remedy} Then run the same command again.`));
      this.report(task, reply && reply !== LOST ? reply : { error });
    }
    await this.ask(() => Promise.all(ended.map((id) => queue.remove(id))));
    if (waiting + active + delayed < this.pending.size) await this.add();
    return active + ended.length;
  }

  /** Outlasts a restart of Redis. */
  private async ask<T>(request: () => Promise<T>): Promise<T> {
    const deadline = performance.now() + OUTAGE_MILLISECONDS;
    for (;;) {
      try {
        return await within(OUTAGE_MILLISECONDS, request());
      } catch (error) {
        if (performance.now() + 1000 > deadline) throw this.link.unavailable((error as Error).message);
        await sleep(5 * POLL_MILLISECONDS);
      }
    }
  }
}

/** `onLonely` is called once if the jobs wait and no worker takes any. */
export function queueRunner(link: Link, onLonely: () => void): Runner {
  return async (tasks, report) => {
    const submission = new Submission(link, report);
    for (const task of tasks) submission.offer(task);
    await submission.clear(tasks);
    await submission.add();
    let lonelyAt = performance.now() + LONELY_MILLISECONDS;
    while (submission.pending.size > 0) {
      await sleep(POLL_MILLISECONDS);
      const busy = (await submission.collect()) > 0;
      if (!busy && performance.now() < lonelyAt) continue;
      if (!busy) onLonely();
      lonelyAt = Number.POSITIVE_INFINITY;
    }
  };
}
