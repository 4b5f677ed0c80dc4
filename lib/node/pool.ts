// Threads on which every task settles, whatever becomes of them.
//
// piscina cannot say whose task a thread that failed to start was meant for, and leaves such tasks waiting for ever.
// So each thread here is a pool of one, and tasks wait outside until one is free.
import { pathToFileURL } from 'node:url';
import type { TransferListItem } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { failure } from '../errors.js';
import { BUNDLED, lazyRequire, packageFile } from './package-files.js';

const IDLE_MILLISECONDS = 5000;

interface Waiting {
  task: unknown;
  transferList: TransferListItem[];
  resolve(reply: unknown): void;
  reject(error: unknown): void;
}

interface Lane {
  thread: Piscina;
  tasks: Set<Waiting>;
  /** Whether other threads competed with it for the system's resources. */
  crowded: boolean;
}

export class Pool<Task, Reply> {
  private readonly lanes = new Set<Lane>();
  private readonly waiting = new Set<Waiting>();
  /** Falls when the system has no room for another thread, until all work is done. */
  private room: number;
  private retiring = 0;

  constructor(
    private readonly startThread: () => Piscina,
    private readonly threads: number,
    private readonly tasksPerThread: number,
  ) {
    this.room = threads;
  }

  /** An abort withdraws a task that still waits, and its memory with it. */
  run(task: Task, transferList: TransferListItem[] = [], signal?: AbortSignal): Promise<Reply> {
    let withdraw = (): void => undefined;
    return new Promise<unknown>((resolve, reject) => {
      const entry = { task, transferList, resolve, reject };
      withdraw = (): void => void (this.waiting.delete(entry) && reject(signal?.reason));
      this.waiting.add(entry);
      signal?.addEventListener('abort', withdraw);
      if (signal?.aborted) withdraw();
      this.dispatch();
    }).finally(() => signal?.removeEventListener('abort', withdraw)) as Promise<Reply>;
  }

  async close(): Promise<void> {
    const entries = [...this.waiting, ...[...this.lanes].flatMap(({ tasks }) => [...tasks])];
    this.waiting.clear();
    await Promise.all([...this.lanes].map((lane) => this.retire(lane)));
    for (const { reject } of entries) reject(failure('ABORTED', 'the work was aborted.'));
  }

  private dispatch(): void {
    // A new thread may need what a failed one still holds.
    if (this.retiring > 0) return;
    for (const entry of this.waiting) {
      const [lightest] = [...this.lanes].sort((a, b) => a.tasks.size - b.tasks.size);
      const lane = lightest?.tasks.size !== 0 && this.lanes.size < this.room ? this.addLane() : lightest;
      if (lane.tasks.size >= this.tasksPerThread) return;
      this.waiting.delete(entry);
      lane.tasks.add(entry);
      new Promise((resolve) => resolve(lane.thread.run(entry.task, { transferList: entry.transferList }))).then(
        (reply) => {
          lane.tasks.delete(entry);
          entry.resolve(reply);
          this.dispatch();
        },
        (error: unknown) => this.lose(lane, error, entry),
      );
    }
    if ([...this.lanes].every(({ tasks }) => tasks.size === 0)) this.room = this.threads;
  }

  private addLane(): Lane {
    const lane = { thread: this.startThread(), tasks: new Set<Waiting>(), crowded: this.room > 1 };
    lane.thread.on('error', (error: unknown) => this.lose(lane, error));
    this.lanes.add(lane);
    return lane;
  }

  private async retire(lane: Lane): Promise<void> {
    this.lanes.delete(lane);
    await lane.thread.destroy().catch(() => undefined);
  }

  /** A thread has died of `culprit`, or could not start. Its other tasks go to other threads, if they are still whole. */
  private lose(lane: Lane, error: unknown, culprit?: Waiting): void {
    if (!this.lanes.has(lane)) return;
    this.retiring++;
    void this.retire(lane).then(() => {
      this.retiring--;
      this.dispatch();
    });
    const { code = '', message } = error as NodeJS.ErrnoException;
    const unborn = !culprit || /^(EMFILE|ENFILE|EAGAIN|ERR_WORKER_INIT_FAILED|ERR_MODULE_NOT_FOUND)$/.test(code);
    if (unborn) this.room = Math.max(1, this.lanes.size);
    const remedy = 'Use fewer jobs or threads, or raise the limits on open files and processes (ulimit -n, ulimit -u).';
    const reason = unborn ? failure('THREAD_FAILED', `a thread could not start (${message}). ${remedy}`) : error;
    for (const entry of lane.tasks) {
      const whole = !culprit || entry.transferList.length === 0;
      if (whole && (unborn ? lane.crowded : entry !== culprit)) this.waiting.add(entry);
      else entry.reject(reason);
    }
  }
}

/** piscina finds its threads' script beside itself, so it must stay out of a user's bundle. */
function loadPiscina(): { Piscina: typeof Piscina } | undefined {
  try {
    return lazyRequire('piscina') as { Piscina: typeof Piscina };
  } catch (error) {
    // webpack leaves no `require` to call.
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

/** Threads that run the default export of `script`, a path in dist/. They start with the first task, and stop when idle. */
export async function startPool<Task, Reply>(
  script: string,
  threads: number,
  tasksPerThread = 1,
): Promise<Pool<Task, Reply>> {
  const file = packageFile(`dist/${script}`);
  const library = file && loadPiscina();
  if (!file || !library) throw failure('THREAD_FAILED', `no thread can start, because ${BUNDLED}.`);
  const startThread = (): Piscina =>
    new library.Piscina({
      filename: pathToFileURL(file).href,
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: IDLE_MILLISECONDS,
      recordTiming: false,
      // The host's flags, such as --eval or --input-type, are not meant for these threads.
      execArgv: [],
    });
  return new Pool(startThread, threads, tasksPerThread);
}
