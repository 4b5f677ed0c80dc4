import { type BigIntStats, fstatSync, lstatSync, statSync } from 'node:fs';
import { resolve } from 'node:path';

/** Its path, and its identity on disk both as a link and as the link's target. */
function marksOf(path: string, followLinks: boolean): string[] {
  const marks = [resolve(path)];
  try {
    for (const look of followLinks ? [lstatSync, statSync] : [lstatSync]) {
      const stats = look(path, { bigint: true, throwIfNoEntry: false });
      if (stats?.ino) marks.push(`${stats.dev}:${stats.ino}`);
    }
  } catch {
    // A file that cannot be looked at is known by its path alone. Using it will give the error.
  }
  return marks;
}

/** Undefined for a standard stream that the system cannot describe, as under wine. */
export function statsOf(descriptor: number): BigIntStats | undefined {
  try {
    return fstatSync(descriptor, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Whether standard input is this very file. */
export function isStandardInput(path: string): boolean {
  const stats = statsOf(0);
  return marksOf(path, true).includes(`${stats?.dev}:${stats?.ino}`);
}

/** Gives a test of whether replacing a path would destroy one of these files, under any name. */
export function guardFiles(files: Iterable<string>): (path: string) => boolean {
  const marks = new Set([...new Set(files)].flatMap((file) => marksOf(file, true)));
  return (path) => marksOf(path, false).some((mark) => marks.has(mark));
}
