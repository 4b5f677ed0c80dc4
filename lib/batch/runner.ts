import { type ErrorRecord, toRecord } from '../errors.js';
import { startPool } from '../node/pool.js';
import type { Task } from './task.js';
import type { Reply } from './task-worker.js';

/** Runs the tasks somewhere, and reports each as it ends. */
export type Runner = (tasks: Task[], report: (task: Task, reply: Reply) => void) => Promise<void>;

export interface TaskPool {
  run(task: Task): Promise<Reply>;
  close(): Promise<void>;
}

/** With a second task waiting for each thread, none idles while a reply is handled. */
const TASKS_PER_THREAD = 2;

/** Each thread runs one job at a time, so a thread that dies takes only that job with it. */
export async function startTaskPool(threads: number): Promise<TaskPool> {
  const pool = await startPool<Task, Reply>('batch/task-worker.js', threads, TASKS_PER_THREAD);
  return {
    run: (task) => pool.run(task).catch((error): { error: ErrorRecord } => ({ error: toRecord(error) })),
    close: () => pool.close(),
  };
}

export function localRunner(threads: number): Runner {
  return async (tasks, report) => {
    const pool = await startTaskPool(threads);
    const queue = tasks.values();
    const lane = async (): Promise<void> => {
      for (const task of queue) report(task, await pool.run(task));
    };
    try {
      await Promise.all(Array.from({ length: TASKS_PER_THREAD * threads }, lane));
    } finally {
      await pool.close();
    }
  };
}
