// The worker's side of the queue. Jobs run on threads, so that this one is free to renew their locks.
import type { Link } from './redis.js';
import { startTaskPool } from './runner.js';
import type { Task } from './task.js';
import type { Reply } from './task-worker.js';

/** The job of a dead worker returns to the queue when its lock has run out, at the next check. */
const LOCK_MILLISECONDS = 10e3;
const CHECK_MILLISECONDS = 2500;
/** A job that outlives this many workers is given up. */
const MOST_DEATHS = 3;

export interface WorkerEvents {
  onReply(task: Task, reply: Reply): void;
  /** Once for each spell of trouble with Redis. */
  onTrouble(): void;
}

/** Takes jobs until the process ends. */
export async function serve({ bullmq, connection, queue }: Link, threads: number, events: WorkerEvents): Promise<void> {
  const pool = await startTaskPool(threads);
  let troubled = false;
  const worker = new bullmq.Worker<Task, Reply>(
    queue.name,
    async ({ data }) => {
      troubled = false;
      const reply = await pool.run(data);
      events.onReply(data, reply);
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
  await worker.run();
}
