import { closeSync, fchmodSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { failure, fileFailure } from '../errors.js';

export type Pieces = Iterable<string | Uint8Array>;

const BLOCK = 2 ** 16;

/** Joins small pieces, so that each write is worth its system call. */
export function* inBlocks(pieces: Pieces): Generator<string | Uint8Array> {
  let block = '';
  for (const piece of pieces) {
    if (typeof piece === 'string' && (block += piece).length < BLOCK) continue;
    if (block) yield block;
    if (typeof piece !== 'string') yield piece;
    block = '';
  }
  if (block) yield block;
}

export interface AtomicOptions {
  /** Where the unfinished file lies: a folder on the same file system. Default: the file's own. */
  scratch?: string;
  /** Whether the content reaches the disk before it takes the name. */
  flush?: boolean;
  mode?: number;
}

export const SCRATCH_SUFFIX = '.tmp';

/** On Windows a file that a viewer or a virus scanner has open cannot be replaced, and these are the errors. */
const HELD = process.platform === 'win32' ? /^(EBUSY|EPERM|EACCES)$/ : /^EBUSY$/;
const [TRIES, WAIT_MILLISECONDS] = [30, 100];

export function renamePatiently(from: string, file: string): void {
  for (let tries = 0; tries < TRIES; tries++) {
    try {
      renameSync(from, file);
      return;
    } catch (error) {
      if (!HELD.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, WAIT_MILLISECONDS);
    }
  }
  throw failure(
    'FILE_ERROR',
    'another program holds this file, so it stays as it was. Close that, or choose another name.',
    { file },
  );
}

/** Yields after each block. If it is not run to its end, it removes the unfinished file. */
function* stepsOf(
  file: string,
  pieces: Pieces,
  { scratch = dirname(file), flush, mode }: AtomicOptions,
): Generator<void> {
  const temporary = join(
    scratch,
    `.tropical-median-${process.pid}-${Math.random().toString(36).slice(2)}${SCRATCH_SUFFIX}`,
  );
  let unfinished = false;
  try {
    const descriptor = openSync(temporary, 'wx', mode);
    unfinished = true;
    try {
      // The umask has taken bits from the mode.
      if (mode !== undefined) fchmodSync(descriptor, mode);
      for (const block of inBlocks(pieces)) yield writeFileSync(descriptor, block);
      if (flush) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renamePatiently(temporary, file);
    unfinished = false;
  } catch (error) {
    throw fileFailure(error, 'write', file);
  } finally {
    if (unfinished) rmSync(temporary, { force: true });
  }
}

/** The file has its old content or all of the new, whenever the process ends. */
export function writeAtomically(file: string, pieces: Pieces, options: AtomicOptions = {}): void {
  for (const _ of stepsOf(file, pieces, options));
}

/** Windows sends SIGHUP when the console is closed. */
export const SIGNALS = ['SIGTERM', 'SIGINT', 'SIGHUP'] as const;

/** The same, but a signal ends the process only once the unfinished file is gone. */
export async function writeInterruptibly(file: string, pieces: Pieces, options: AtomicOptions): Promise<void> {
  let received: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals): unknown => (received = signal);
  for (const signal of SIGNALS) process.on(signal, note);
  try {
    for (const _ of stepsOf(file, pieces, options)) {
      await setImmediate();
      if (received) break;
    }
    await setImmediate();
  } finally {
    for (const signal of SIGNALS) process.off(signal, note);
    // Windows cannot send SIGHUP on.
    if (received) process.kill(process.pid, process.platform === 'win32' ? 'SIGTERM' : received);
  }
}
