import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

export const BUNDLED =
  'a bundler has moved tropical-median away from its files. Mark it as external ' +
  '(esbuild: --external:tropical-median; webpack: externals)';

/** Undefined in a CommonJS bundle. Read through a variable, so that bundlers do not take the paths below for assets. */
const here: string | undefined = import.meta.url;

/** A file of this package, or undefined in a user's bundle. The command's bundle gives a URL as deep as this file's. */
export function packageFile(path: string): string | undefined {
  if (!here?.startsWith('file:')) return undefined;
  const locate = (name: string): string => fileURLToPath(new URL(`../../${name}`, here));
  return existsSync(locate('dist/node/package-files.js')) ? locate(path) : undefined;
}

/** Loads a module at its first use, inside a synchronous call, so that other runs start sooner. */
export const lazyRequire = (id: string): unknown => createRequire(packageFile('package.json') ?? process.execPath)(id);
