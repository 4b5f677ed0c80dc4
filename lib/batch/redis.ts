// The connection to Redis. Only this file loads BullMQ, and no message shows more of the URL than host and port.
import type { Queue, RedisOptions } from 'bullmq';
import { failure, type TropicalMedianError } from '../errors.js';
import type { Task } from './task.js';
import type { Reply } from './task-worker.js';

export const DEFAULT_QUEUE = 'tropical-median';
const CONNECT_MILLISECONDS = 5000;

export type TaskQueue = Queue<Task, Reply>;

export interface Link {
  bullmq: typeof import('bullmq');
  connection: RedisOptions;
  queue: TaskQueue;
  /** Host and port. */
  address: string;
  unavailable(cause: string): TropicalMedianError;
  close(): Promise<void>;
}

function parseUrl(text: string): RedisOptions & { host: string; port: number } {
  try {
    const url = new URL(text);
    if (!/^rediss?:$/.test(url.protocol) || !url.hostname || !/^\/?\d*$/.test(url.pathname) || url.search || url.hash)
      throw new Error();
    return {
      host: url.hostname.replace(/^\[|\]$/g, ''),
      port: Number(url.port || 6379),
      db: Number(url.pathname.slice(1)),
      username: decodeURIComponent(url.username) || undefined,
      password: decodeURIComponent(url.password) || process.env.TROPICAL_MEDIAN_REDIS_PASSWORD || undefined,
      tls: url.protocol === 'rediss:' ? {} : undefined,
    };
  } catch {
    throw failure(
      'INVALID_OPTION',
      'expected a URL such as redis://HOST:6379/0 or rediss://HOST for --redis, with any password percent-encoded.',
    );
  }
}

async function loadBullmq(): Promise<typeof import('bullmq')> {
  try {
    return await import('bullmq');
  } catch {
    throw failure(
      'QUEUE_UNAVAILABLE',
      '--redis needs the optional package bullmq, which does not load. Run "npm install bullmq@5" beside tropical-median.',
    );
  }
}

/** Rejects if `work` has not settled in time. */
export function within<T>(milliseconds: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer in ${milliseconds / 1000} s`)), milliseconds);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Fails within seconds if Redis cannot be reached. Once connected, it reconnects without end. */
export async function connect(url: string, name: string): Promise<Link> {
  const target = parseUrl(url);
  const bullmq = await loadBullmq();
  const connection = {
    ...target,
    maxRetriesPerRequest: null,
    retryStrategy: (tries: number): number => Math.min(100 * tries, 1000),
  };
  const address = `${target.host}:${target.port}`;
  const unavailable = (cause: string): TropicalMedianError => {
    const told = target.password ? cause.replaceAll(target.password, '***') : cause;
    return failure(
      'QUEUE_UNAVAILABLE',
      `cannot use Redis at ${address}: ${told.replace(/\.$/, '')}. Check the URL, the password and the server, then run the same command again.`,
    );
  };
  const queue: TaskQueue = new bullmq.Queue(name, { connection });
  const close = (): Promise<void> => within(1000, queue.close()).catch(() => undefined);
  const refusal = new Promise<never>((_, reject) => queue.on('error', reject));
  try {
    await within(CONNECT_MILLISECONDS, Promise.race([queue.getWaitingCount(), refusal]));
  } catch (error) {
    await close();
    const { message, code } = error as NodeJS.ErrnoException;
    throw unavailable(message || String(code));
  }
  return { bullmq, connection, queue, address, unavailable, close };
}
