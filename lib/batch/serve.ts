// The worker's side of the queue. Jobs run on threads, so that this one is free to renew their locks.
import { type Link, within } from './redis.js';
import { startTaskPool } from './runner.js';
import type { Task } from './task.js';
import type { Reply } from './task-worker.js';

/** The job of a dead worker returns to the queue when its lock has run out, at the next check. */
const LOCK_MILLISECONDS = 10e3;
const CHECK_MILLISECONDS = 2500;
/** A job that outlives this many workers is given up. */
const MOST_DEATHS = 3;

/** Shorter than the ten seconds that Docker allows between SIGTERM and SIGKILL. */
const GRACE_MILLISECONDS = 5000;

/** The reply to a job whose data Redis has dropped. */
export const LOST = 'lost';

export interface WorkerEvents {
  onReply(task: Task, reply: Reply): void;
  /** Once for each spell of trouble with Redis. */
  onTrouble(): void;
}

/** Takes jobs until `stop` resolves. Jobs that then outlast the grace go back to the queue, with no mark against them. */
export async function serve(
  { bullmq, connection, queue }: Link,
  threads: number,
  stop: Promise<unknown>,
  events: WorkerEvents,
): Promise<void> {
  const pool = await startTaskPool(threads);
  let troubled = false;
  const worker = new bullmq.Worker<Task, Reply | typeof LOST>(
    queue.name,
    async (job, token) => {
      troubled = false;
      if (Object.keys(job.data ?? {}).length === 0) return LOST;
      const reply = await pool.run(job.data);
      if (reply.error?.code === 'ABORTED') {
        await job.moveToDelayed(Date.now(), token);
        throw new bullmq.DelayedError();
      }
      events.onReply(job.data, reply);
      return reply;
    },
    {
      connection,
      concurrency: threads,
      autorun: false,
      lockDuration: LOCK_MILLISECONDS,
      stalledInterval: CHECK_MILLISECONDS,
      maxStalledCount: MOST_DEATHS,
      runRetryDelay: 1000,
    },
  );
  worker.on('error', () => {
    if (!troubled) events.onTrouble();
    troubled = true;
  });
  await Promise.race([worker.run(), stop]);
  const closing = worker.close();
  await within(GRACE_MILLISECONDS, closing).catch(() => undefined);
  await pool.close();
  // With Redis out of reach, the locks run out by themselves.
  await within(CHECK_MILLISECONDS, closing).catch(() => undefined);
}
