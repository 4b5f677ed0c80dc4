import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileFailure } from '../errors.js';

const BLOCK = 2 ** 16;

/** Joins small pieces, so that each write is worth its system call. */
export function* inBlocks(pieces: Iterable<string>): Generator<string> {
  let block = '';
  for (const piece of pieces) {
    block += piece;
    if (block.length < BLOCK) continue;
    yield block;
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

/** The file has its old content or all of the new, whenever the process ends. */
export function writeAtomically(
  file: string,
  pieces: Iterable<string>,
  { scratch = dirname(file), flush, mode }: AtomicOptions = {},
): void {
  const temporary = join(
    scratch,
    `.tropical-median-${process.pid}-${Math.random().toString(36).slice(2)}${SCRATCH_SUFFIX}`,
  );
  let opened = false;
  try {
    const descriptor = openSync(temporary, 'wx', mode);
    opened = true;
    try {
      for (const block of inBlocks(pieces)) writeFileSync(descriptor, block);
      if (flush) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, file);
  } catch (error) {
    if (opened) rmSync(temporary, { force: true });
    throw fileFailure(error, 'write', file);
  }
}
