import { readFileSync, statSync } from 'node:fs';
import { type FileHandle, mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rule } from '../options.js';
import { CHUNK_BYTES } from './decode.js';

/** A path, a file URL, or a stream of bytes. */
export type TreeSource = string | URL | AsyncIterable<Uint8Array | string>;

const isSource = (value: unknown): boolean =>
  typeof value === 'string' ||
  (value instanceof URL && value.protocol === 'file:') ||
  (typeof value === 'object' && value !== null && Symbol.asyncIterator in value);

export const sourcesRule = rule('a path, a stream, or a non-empty list of them', (value) =>
  Array.isArray(value) ? value.length > 0 && value.every(isSource) : isSource(value),
);

export function nameOf(source: TreeSource): string | undefined {
  if (typeof source === 'string') return source;
  if (source instanceof URL) return fileURLToPath(source);
  return 'fd' in source && source.fd === 0 ? 'standard input' : undefined;
}

export interface OpenSource {
  /** 0 when it is not known. */
  size: number;
  chunks(): AsyncIterable<Uint8Array | string> | Iterable<Uint8Array>;
  close(): Promise<void>;
}

/** Reads one chunk ahead. `size` is undefined for a pipe, which has no positions. */
async function* readChunks(handle: FileHandle, size: number | undefined): AsyncGenerator<Buffer> {
  const readAt = async (position: number): Promise<Buffer> => {
    const buffer = Buffer.allocUnsafeSlow(
      size === undefined ? 2 ** 16 : Math.min(CHUNK_BYTES, Math.max(4096, size - position)),
    );
    const { bytesRead } = await handle.read(buffer, 0, buffer.length, size === undefined ? null : position);
    return buffer.subarray(0, bytesRead);
  };
  let next = readAt(0);
  for (let position = 0, chunk = await next; chunk.length > 0; chunk = await next) {
    position += chunk.length;
    next = readAt(position);
    next.catch(() => undefined); // in case the consumer stops first
    yield chunk;
  }
}

/** Copies a stream into a temporary file, so that it can be read twice. */
async function spool(source: OpenSource, signal: AbortSignal | undefined): Promise<OpenSource> {
  const folder = await mkdtemp(join(tmpdir(), 'tropical-median-'));
  const handle = await open(join(folder, 'input'), 'w+');
  const remove = (): Promise<void> => rm(folder, { recursive: true, force: true });
  // Where an open file can be unlinked, nothing is left behind even if the process is killed.
  await remove().catch(() => undefined);
  const close = (): Promise<void> => handle.close().then(remove);
  try {
    for await (const chunk of source.chunks()) {
      signal?.throwIfAborted();
      await handle.writeFile(chunk);
    }
  } catch (error) {
    await close();
    throw error;
  } finally {
    await source.close();
  }
  const { size } = await handle.stat();
  return { size, chunks: () => readChunks(handle, size), close };
}

/** Blocking reads of a file of one chunk, which take less time than the trips to Node's file threads. */
export function openIfSmall(source: TreeSource): OpenSource | undefined {
  if (typeof source !== 'string') return undefined;
  const stats = statSync(source);
  if (!stats.isFile() || stats.size === 0 || stats.size > CHUNK_BYTES) return undefined;
  return { size: stats.size, chunks: () => [readFileSync(source)], close: () => Promise.resolve() };
}

export async function openSource(source: TreeSource, twice: boolean, signal?: AbortSignal): Promise<OpenSource> {
  let opened: OpenSource;
  if (typeof source === 'string' || source instanceof URL) {
    const handle = await open(source);
    const stats = await handle.stat();
    const size = stats.isFile() ? stats.size : undefined;
    opened = { size: size ?? 0, chunks: () => readChunks(handle, size), close: () => handle.close() };
    if (stats.isFile()) return opened;
  } else opened = { size: 0, chunks: () => source, close: () => Promise.resolve() };
  return twice ? spool(opened, signal) : opened;
}
