import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

/** A file of this package. It is found alike from dist/package-files.js and from the command's bundle beside it. */
export const packageFile = (path: string): URL => new URL(`../${path}`, import.meta.url);

/** Loads a module at its first use, inside a synchronous call, so that other runs start sooner. */
export const lazyRequire: (id: string) => unknown = createRequire(import.meta.url);

export function version(): string {
  return (JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string }).version;
}
