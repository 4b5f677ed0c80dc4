import { createRequire } from 'node:module';

/** Loads a module at its first use, inside a synchronous call, so that other runs start sooner. */
export const lazyRequire: (id: string) => unknown = createRequire(import.meta.url);
