import type { Tinypool } from 'tinypool';
import { packageFile } from './package-files.js';

/** Threads that run the default export of `script`, a path in dist/. They start with the first task, and stop when idle. */
export async function startPool(
  script: string,
  threads: number,
  tasksPerThread = 1,
  idleMilliseconds = 5000,
): Promise<Tinypool> {
  const { Tinypool } = await import('tinypool');
  const pool = new Tinypool({
    filename: packageFile(`dist/${script}`).href,
    minThreads: 0,
    maxThreads: threads,
    concurrentTasksPerWorker: tasksPerThread,
    idleTimeout: idleMilliseconds,
    // The host's flags, such as --eval or --input-type, are not meant for these threads.
    execArgv: [],
  });
  // A thread's failure reaches the caller through its task. One with no task must not end the process.
  pool.on('error', () => undefined);
  return pool;
}
