// The connection to Redis. Only this file loads BullMQ, and no message shows more of the URL than host and port.
import { isIP } from 'node:net';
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
  /** Why Redis may lose jobs, with the remedy, if its policy lets it. */
  eviction?: string;
  unavailable(cause: string): TropicalMedianError;
  close(): Promise<void>;
}

type Target = RedisOptions & { host: string; port: number; password?: string };

/** The ways to log in, the likeliest first. As in redis-cli, a lone word before the @ is a password. */
function parseUrl(text: string): Target[] {
  try {
    const url = new URL(text);
    if (!/^rediss?:$/.test(url.protocol) || !url.hostname || !/^\/?\d*$/.test(url.pathname) || url.search || url.hash)
      throw new Error();
    const host = url.hostname.replace(/^\[|\]$/g, '');
    const target = {
      host,
      port: Number(url.port || 6379),
      db: Number(url.pathname.slice(1)),
      username: decodeURIComponent(url.username) || undefined,
      password: decodeURIComponent(url.password) || process.env.TROPICAL_MEDIAN_REDIS_PASSWORD || undefined,
      // Node sends no server name unless it is told to, and an address is none.
      tls: url.protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined,
    };
    if (!target.username || target.password) return [target];
    return [{ ...target, username: undefined, password: target.username }, target];
  } catch {
    throw failure(
      'INVALID_OPTION',
      'expected a URL such as redis://HOST:6379/0 or rediss://HOST for --redis, with any password percent-encoded.',
    );
  }
}

async function loadBullmq(): Promise<typeof import('bullmq')> {
  try {
    const bullmq = await import('bullmq');
    // BullMQ 5 brings its driver along, and BullMQ 6 leaves that to us.
    if ('getBackend' in bullmq.Queue.prototype) await import('ioredis');
    return bullmq;
  } catch {
    throw failure(
      'QUEUE_UNAVAILABLE',
      '--redis needs the optional packages bullmq and ioredis, which do not load. Run "npm install bullmq ioredis" beside tropical-median.',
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

interface WithClient {
  client: Promise<{ info(): Promise<string> }>;
}

async function evictionOf(queue: TaskQueue): Promise<string | undefined> {
  const { client } = (queue.getBackend?.() ?? queue) as unknown as WithClient;
  const policy = /^maxmemory_policy:(\S+)/m.exec(await (await client).info())?.[1] ?? 'noeviction';
  if (policy === 'noeviction') return undefined;
  return `Redis may drop jobs when it is short of memory (its policy is ${policy}). Set maxmemory-policy to noeviction.`;
}

/** Fails within seconds if Redis cannot be reached. Once connected, it reconnects without end. */
export async function connect(url: string, name: string): Promise<Link> {
  const [target, other] = parseUrl(url);
  const bullmq = await loadBullmq();
  return connectTo(bullmq, target, name).catch((error: Error) => {
    if (!other || !/WRONGPASS|NOAUTH|AUTH/.test(error.message)) throw error;
    return connectTo(bullmq, other, name).catch(() => Promise.reject(error));
  });
}

async function connectTo(bullmq: Link['bullmq'], target: Target, name: string): Promise<Link> {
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
    const eviction = await within(CONNECT_MILLISECONDS, evictionOf(queue));
    return { bullmq, connection, queue, address, eviction, unavailable, close };
  } catch (error) {
    await close();
    const { message, code } = error as NodeJS.ErrnoException;
    throw unavailable(message || String(code));
  }
}
